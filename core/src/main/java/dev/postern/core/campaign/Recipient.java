package dev.postern.core.campaign;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.message.Address;
import dev.postern.core.message.Cbor;

/** One entry of a campaign's list. It is all that the body of a campaign's message holds. */
public record Recipient(Address address, ObjectNode data) {

    public static Recipient decode(byte[] stored) {
        return Cbor.decode(stored, Recipient.class);
    }

    public byte[] encode() {
        return Cbor.encode(this);
    }
}
