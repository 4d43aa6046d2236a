package dev.postern.gateway.account;

import dev.postern.core.access.Directory;
import dev.postern.core.account.Account;
import dev.postern.core.account.SenderDomains;
import dev.postern.core.http.ApiError;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Tailoring;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Holds mail to what its account may send, from memory. A sandbox has its owner's rights, so tests fail where live mail would. */
public record Senders(Directory directory) {

    /** With these, providers add recipients, choose subaccounts or IP addresses and pass over their suppression lists, also over SMTP. */
    private static final Pattern CONTROL_HEADER = Pattern.compile(
            "(?i)sender\\.ip|x-(?:smtpapi|msys-api|(?:mc|mailgun|ses|pm|mj|mailjet|sib|mailin|mailersend)-.*)");

    /** A header leaves as it was given, so it must have a form that nobody could read as another address. */
    private static final Pattern PLAIN_MAILBOX =
            Pattern.compile("[^<>,]++|(?:\"[^\"\\\\]*+\" *+|[^@,;:<>\"()\\\\]*+)<[^<>,]++>");

    /** Mail programs show the {@code Sender} header beside the author, so it is held to the same domains. */
    public Optional<ApiError> refusal(int account, Email email) {
        Account.Limits limits = directory.limitsOf(account);
        Optional<ApiError> steering = limits.steersProviders()
                ? Optional.empty()
                : steering(email)
                        .map(what -> ApiError.forbidden(
                                "This account may not use " + what + " unless it has steers_providers"));
        SenderDomains allowed = limits.senderDomains();
        if (allowed == null) {
            return steering;
        }
        return steering.or(() -> refusal(account, email.from().domain()))
                .or(() -> email.headers().entrySet().stream()
                        .filter(header -> header.getKey().equalsIgnoreCase("Sender"))
                        .map(Map.Entry::getValue)
                        .filter(sender -> !namesOneOf(allowed, sender))
                        .findFirst()
                        .map(sender -> ApiError.senderNotAllowed(
                                "The Sender header must be one address in a domain that this account may send from")));
    }

    public Optional<ApiError> refusal(int account, String domain) {
        SenderDomains allowed = directory.limitsOf(account).senderDomains();
        return allowed == null || allowed.allow(domain)
                ? Optional.empty()
                : Optional.of(ApiError.senderNotAllowed("This account may not send from " + domain));
    }

    private static Optional<String> steering(Email email) {
        for (Tailoring tailoring : email.tailoring().values()) {
            if (tailoring.template() != null || !tailoring.options().isEmpty()) {
                return Optional.of("provider_template or provider_options");
            }
        }
        return email.headerNames().stream()
                .filter(CONTROL_HEADER.asMatchPredicate())
                .findFirst()
                .map(name -> "the header " + name);
    }

    private static boolean namesOneOf(SenderDomains allowed, String header) {
        try {
            return PLAIN_MAILBOX.matcher(header.strip()).matches()
                    && allowed.allow(Address.parse(header).domain());
        } catch (IllegalArgumentException notOneAddress) {
            return false;
        }
    }
}
