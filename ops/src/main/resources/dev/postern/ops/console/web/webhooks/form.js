import { html } from "../core/html.js";
import { Checks, Field, Form } from "../ui/form.js";

/** @import { EventType, Webhook } from "api" */
/** @import { Fields } from "../ui/form.js" */

/** @type {EventType[]} */
const TYPES = [
  "accepted",
  "sent",
  "deferred",
  "unconfirmed",
  "delivered",
  "bounced",
  "dropped",
  "complained",
  "opened",
  "clicked",
  "unsubscribed",
  "resubscribed",
  "failed",
  "suppressed",
  "cancelled",
];

/** @param {{ webhook?: Webhook, submit: string, save: (endpoint: object) => Promise<unknown> }} props */
export function WebhookForm({ webhook, submit, save }) {
  /** @type {(fields: Fields, all: FormData) => Promise<unknown>} */
  const act = ({ url, description }, all) => save({ url, description, events: all.getAll("events") });
  return html`
    <${Form} submit=${submit} act=${act}>
      <${Field} label="URL" name="url" type="url" required placeholder="https://" defaultValue=${webhook?.url} />
      <${Field} label="Description" name="description" placeholder="Optional" defaultValue=${webhook?.description} />
      <${Checks}
        legend="Events (all, if you choose none)"
        name="events"
        options=${TYPES.map((type) => `email.${type}`)}
        chosen=${webhook?.events ?? []}
      />
    <//>
  `;
}
