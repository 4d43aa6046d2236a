package dev.postern.tracking.unsubscribe;

import dev.postern.core.message.Address;

/** The pages of one unsubscribe link. Mail is forwarded, so they show only a hint of the address. */
record Pages(String token, String address) {

    static final String UNDO = "undo";
    static final Page INVALID = new Page(
            404, "This link is not valid", "It may have been cut short. Please open it again from the email.", null);

    static final Page NEWER = new Page(
            503,
            "This link does not work yet",
            "A newer version of our mail service made it. Please try again in a moment.",
            null);

    Page question() {
        return new Page(200, "Unsubscribe", "Stop newsletters and offers to " + hint() + "?", unsubscribe());
    }

    Page unsubscribed() {
        return new Page(
                200,
                "You are unsubscribed",
                hint()
                        + " will get no more newsletters or offers from this sender. Receipts and account mail still arrive.",
                new Page.Button("Undo", token + '?' + UNDO));
    }

    Page undone() {
        return new Page(200, "You are subscribed again", "Mail to " + hint() + " goes on as before.", unsubscribe());
    }

    Page notSaved(boolean undo) {
        return new Page(
                503,
                "That was not saved",
                "Something is wrong on our side. Please try again in a moment.",
                new Page.Button("Try again", undo ? token + '?' + UNDO : token));
    }

    private Page.Button unsubscribe() {
        return new Page.Button("Unsubscribe", token);
    }

    private String hint() {
        return Character.toString(address.codePointAt(0)) + "…@" + Address.domainOf(address);
    }
}
