package dev.postern.core.campaign;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.message.Cbor;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.template.TemplateSource;
import org.jspecify.annotations.Nullable;

/**
 * All that a campaign's emails have in common. It is stored once, when the campaign is sent, and never changes.
 *
 * @param envelope every field but the recipient and what the template gives
 * @param source null if only providers' own templates are used
 * @param data the defaults of the recipients' variables
 * @param strict whether a missing variable fails its recipient
 */
public record CampaignContent(
        Email envelope,
        Lane lane,
        @Nullable TemplateSource source,
        ObjectNode data,
        boolean strict,
        @Nullable String postalAddress) {

    public byte[] encode() {
        return Cbor.encode(this);
    }
}
