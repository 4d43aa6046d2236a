import { useState } from "preact/hooks";
import { path, post, remove, urlOf, withQuery } from "../core/api.js";
import { count, plural, relative, words } from "../core/format.js";
import { html } from "../core/html.js";
import { useReply } from "../core/resource.js";
import { href, useQuery } from "../core/router.js";
import { may } from "../core/session.js";
import { Action } from "../ui/action.js";
import { Badge } from "../ui/badge.js";
import { DialogButton } from "../ui/dialog.js";
import { Filter, Search } from "../ui/filters.js";
import { Field, Form } from "../ui/form.js";
import { Icon } from "../ui/icon.js";
import { Page } from "../ui/page.js";
import { Empty, Notice } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { CsvUpload, RowReport } from "../ui/upload.js";
import { Time } from "../ui/values.js";

/** @import { RejectedRow, Suppression, SuppressionReason } from "api" */
/** @import { Tone } from "../ui/badge.js" */
/** @import { Input } from "../ui/filters.js" */
/** @import { Fields } from "../ui/form.js" */
/** @import { Layout } from "../ui/table.js" */

/** @type {Record<SuppressionReason, Tone>} */
const REASONS = { manual: "plain", unsubscribe: "info", soft_bounce: "warn", hard_bounce: "bad", complaint: "bad" };

/** @type {Layout<Suppression>} */
const LAYOUT = {
  label: "Suppressions",
  key: ({ email }) => email,
  columns: [
    { title: "Address", kind: "main", cell: ({ email }) => html`<strong class="clip">${email}</strong>` },
    {
      title: "Reason",
      cell: (entry) => html`
        <div class="line">
          ${[entry, ...entry.others].map(({ reason }) => html`<${Badge} tone=${REASONS[reason]}>${words(reason)}<//>`)}
        </div>
        ${entry.expires_at && html`<small>Ends ${relative(entry.expires_at)}</small>`}
      `,
    },
    {
      title: "Source",
      cell: ({ source, message_id }) =>
        message_id && may("messages:read") ? html`<a href=${href(`/messages/${message_id}`)}>${source}</a>` : source,
    },
    { title: "Added", kind: "number", cell: ({ created_at }) => html`<${Time} at=${created_at} />` },
    {
      title: "Actions",
      kind: "actions",
      cell: ({ email }) =>
        may("suppressions:write") &&
        html`
          <${Action}
            class="small"
            aria-label="Remove ${email}"
            ask=${{
              title: `Remove ${email}?`,
              text: "Every reason goes, and mail is sent to it again.",
              yes: "Remove",
            }}
            act=${() => remove(path`/suppressions/${email}`)}
            done="Removed ${email}"
          >
            Remove
          <//>
        `,
    },
  ],
};

export function Suppressions() {
  const { q, reason, cursor } = useQuery();
  const filters = { search: q?.trim(), reason };
  const page = useReply(withQuery("/suppressions", { ...filters, cursor }));

  const actions = html`
    <a class="button" href=${urlOf(withQuery("/suppressions/export", filters))} download>
      <${Icon} name="download" />Export
    </a>
    ${
      may("suppressions:write") &&
      html`
      <${DialogButton} icon="upload" label="Import" title="Import suppressions">${() => html`<${Import} />`}<//>
      <${DialogButton} class="primary" icon="plus" label="Add" title="Suppress an address">
        ${(/** @type {() => void} */ close) => html`<${Add} close=${close} />`}
      <//>
    `
    }
  `;
  const nothing =
    q || reason
      ? html`<${Empty} icon="search" title="No address matches" />`
      : html`
          <${Empty} icon="ban" title="Nobody is suppressed">
            Bounces, complaints and unsubscribes are added as they come.
          <//>
        `;
  return html`
    <${Page} title="Suppressions" about="Addresses that are not mailed, and why." actions=${actions}>
      <div class="toolbar">
        <${Search} label="Search suppressions" placeholder="A part of the address" />
        <${Filter} name="reason" options=${Object.keys(REASONS)} />
      </div>
      ${pagedTable(LAYOUT, page, nothing)}
    <//>
  `;
}

const reasonOptions = () =>
  Object.keys(REASONS).map(
    (reason) => html`
  <option value=${reason}>${words(reason)}</option>
`,
  );

/** @param {{ close: () => void }} props */
function Add({ close }) {
  /** @param {Fields} fields */
  async function add(fields) {
    const { email } = await post("/suppressions", fields);
    close();
    toast(`Suppressed ${email}`);
  }

  return html`
    <${Form} submit="Suppress" act=${add}>
      <${Field} label="Address" name="email" required />
      <${Field} label="Reason" name="reason" as="select">${reasonOptions()}<//>
    <//>
  `;
}

function Import() {
  const [options, setOptions] = useState({ reason: "manual", date_order: "" });
  const onChange = (/** @type {Input} */ { currentTarget: { name, value } }) =>
    setOptions({ ...options, [name]: value });
  return html`
    <div class="pair">
      <${Field} label="Reason, where a row has none" name="reason" as="select" onChange=${onChange}>
        ${reasonOptions()}
      <//>
      <${Field} label="A date such as 03/04/2026" name="date_order" as="select" onChange=${onChange}>
        <option value="">Is not read</option>
        <option value="dmy">Has the day first</option>
        <option value="mdy">Has the month first</option>
      <//>
    </div>
    <${CsvUpload}
      target=${withQuery("/suppressions/import", options)}
      hint="Another service's export, or just a column of addresses."
      report=${report}
    />
  `;
}

/**
 * @param {Record<"added" | "duplicates" | "expired" | "invalid" | "undated", number>
 *   & Record<"issues" | "warnings", RejectedRow[]>} outcome
 */
const report = ({ added, duplicates, expired, invalid, undated, issues, warnings }) => html`
  <${Notice} tone=${invalid + undated > 0 ? "warn" : "good"}>
    Added ${plural(added, "entry", "entries")}.
    ${
      duplicates + expired + invalid > 0 &&
      ` Left out ${count(invalid)} invalid, ${count(duplicates)} repeated and ${count(expired)} expired.`
    }
  <//>
  <${RowReport} title="Invalid rows" rows=${issues} total=${invalid} />
  <${RowReport} title="Rows whose date was not read" rows=${warnings} total=${undated} />
`;
