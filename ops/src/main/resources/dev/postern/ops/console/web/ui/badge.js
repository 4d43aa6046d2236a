import { words } from "../core/format.js";
import { html } from "../core/html.js";

/** @import { Content } from "../core/html.js" */

/** @typedef {"plain" | "info" | "good" | "warn" | "bad"} Tone */

/** The statuses of messages, events, campaigns, deliveries and keys mean the same wherever they share a name. */
const TONES = {
  good: ["sent", "delivered", "active", "enabled"],
  info: ["scheduled", "queued", "sending", "pending", "opened", "clicked", "resubscribed"],
  warn: ["deferred", "unconfirmed", "paused", "unsubscribed", "expired", "failing"],
  bad: ["bounced", "complained", "dropped", "failed", "disabled"],
};

/** @param {string} status */
export const toneOf = (status) => Object.entries(TONES).find(([, names]) => names.includes(status))?.[0] ?? "plain";

/** @param {{ tone?: Tone, children: Content }} props */
export const Badge = ({ tone = "plain", children }) => html`<span class="badge ${tone}">${children}</span>`;

/** @param {{ of: string }} props */
export const Status = ({ of }) => html`<${Badge} tone=${toneOf(of)}>${words(of)}<//>`;
