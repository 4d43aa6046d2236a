import { useState } from "preact/hooks";
import { patch, path, post, remove } from "../core/api.js";
import { moment, relative } from "../core/format.js";
import { html } from "../core/html.js";
import { LIVE, useData } from "../core/resource.js";
import { navigate } from "../core/router.js";
import { may } from "../core/session.js";
import { Action } from "../ui/action.js";
import { Status } from "../ui/badge.js";
import { DialogButton } from "../ui/dialog.js";
import { Field, Form } from "../ui/form.js";
import { Page, PendingPage } from "../ui/page.js";
import { Notice, whenLoaded } from "../ui/states.js";
import { NewSecret } from "../ui/values.js";
import { Deliveries } from "./deliveries.js";
import { WebhookForm } from "./form.js";
import { WEBHOOKS, standing } from "./list.js";

/** @import { Webhook } from "api" */
/** @import { Resource } from "../core/resource.js" */
/** @import { Fields } from "../ui/form.js" */

/** @param {{ id: string }} props */
export function WebhookPage({ id }) {
  const target = path`/webhooks/${id}`;
  /** @type {Resource<Webhook>} */
  const resource = useData(target, LIVE);
  const webhook = resource.data;
  if (!webhook) {
    return html`<${PendingPage} title="Endpoint" parent=${WEBHOOKS} resource=${resource} />`;
  }
  const { url, description, events } = webhook;
  return html`
    <${Page}
      title=${url}
      parent=${WEBHOOKS}
      badge=${html`<${Status} of=${standing(webhook)} />`}
      about=${[description, events.join(", ") || "All events"].filter(Boolean).join(" · ")}
      actions=${may("webhooks:write") && html`<${Actions} target=${target} webhook=${webhook} />`}
    >
      <${Trouble} ...${webhook} />
      <${Deliveries} target=${target} />
    <//>
  `;
}

/** The deliveries to the `webhook_url` of single messages, which have a log and a secret as an endpoint has. */
export function MessageWebhooks() {
  const target = "/webhooks/messages";
  const actions = html`
    <${DialogButton} label="Show secret" title="Signing secret">
      ${(/** @type {() => void} */ close) => html`<${SharedSecret} close=${close} />`}
    <//>
    <${RotateButton} target=${target} />
  `;
  return html`
    <${Page}
      title="Messages' own URLs"
      parent=${WEBHOOKS}
      about="Events for sends that name a webhook_url."
      actions=${may("webhooks:write") && actions}
    >
      <${Deliveries} target=${target} />
    <//>
  `;
}

/** @param {Webhook} webhook */
function Trouble({ status, disabled_reason, failing_since, last_error }) {
  const cause = last_error && html`<p>${last_error}</p>`;
  if (status === "disabled") {
    return html`
      <${Notice} tone="warn">
        <strong>It is disabled (${disabled_reason}). Once enabled, it gets what it has missed.</strong>${cause}
      <//>
    `;
  }
  return (
    failing_since &&
    html`
    <${Notice} tone="warn"><strong>It began to fail ${relative(failing_since)}.</strong>${cause}<//>
  `
  );
}

/** @param {{ target: string, webhook: Webhook }} props */
function Actions({ target, webhook }) {
  const enabled = webhook.status === "enabled";
  const deleting = {
    title: "Delete this endpoint?",
    text: "Its log goes too, and what is pending is never sent.",
    yes: "Delete",
  };
  const destroy = () => remove(target).then(() => navigate(WEBHOOKS.path, { replace: true }));
  return html`
    ${enabled && html`<${Action} act=${() => post(`${target}/test`)} done="Queued a test event">Send test<//>`}
    <${DialogButton} label="Edit" title="Edit endpoint">
      ${(/** @type {() => void} */ close) => html`
        <${WebhookForm}
          webhook=${webhook}
          submit="Save"
          save=${(/** @type {object} */ change) => patch(target, change).then(close)}
        />
      `}
    <//>
    <${RotateButton} target=${target} />
    <${Action} act=${() => post(`${target}/${enabled ? "disable" : "enable"}`)}>${enabled ? "Disable" : "Enable"}<//>
    <${Action} ask=${deleting} act=${destroy} done="Deleted the endpoint">Delete<//>
  `;
}

/** @param {{ target: string }} props */
const RotateButton = ({ target }) => html`
  <${DialogButton} label="Rotate secret">
    ${(/** @type {() => void} */ close) => html`<${Rotation} target=${target} close=${close} />`}
  <//>
`;

/** @param {{ target: string, close: () => void }} props */
function Rotation({ target, close }) {
  const [made, setMade] = useState(/** @type {{ secret: string, old_secret_expires_at: string } | null} */ (null));
  if (made) {
    return html`
      <${NewSecret} text=${made.secret} close=${close}>
        This is the new secret. The old one also signs until ${moment(made.old_secret_expires_at)}.
      <//>
    `;
  }
  /** @param {Fields} fields */
  const rotate = async ({ overlap_seconds }) =>
    setMade(await post(`${target}/rotate`, { overlap_seconds: Number(overlap_seconds) }));
  return html`
    <${Form} submit="Make a new secret" act=${rotate}>
      <${Field} label="The old secret goes on signing" name="overlap_seconds" as="select">
        <option value="86400">For a day</option>
        <option value="604800">For a week</option>
        <option value="0">No longer</option>
      <//>
    <//>
  `;
}

/** @param {{ close: () => void }} props */
const SharedSecret = ({ close }) =>
  whenLoaded(
    /** @type {Resource<{ secret: string }>} */ (useData("/webhooks/messages/secret")),
    ({ secret }) => html`<${NewSecret} text=${secret} close=${close}>It signs the requests to all these URLs.<//>`,
  );
