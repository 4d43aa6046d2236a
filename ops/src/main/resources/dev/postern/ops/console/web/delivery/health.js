import { get, withQuery } from "../core/api.js";
import { count, percent } from "../core/format.js";
import { html } from "../core/html.js";
import { CALM, useResource } from "../core/resource.js";
import { user } from "../core/session.js";
import { WORRYING } from "../overview/attention.js";
import { PERIOD_LABELS, startOf } from "../overview/stats.js";
import { Choice, useChoice } from "../ui/filters.js";
import { Card } from "../ui/page.js";
import { Empty, whenLoaded } from "../ui/states.js";

/** @import { Crossing, Provider } from "api" */
/** @import { Resource } from "../core/resource.js" */

/**
 * How each provider fares at each group of domains.
 * @param {{ providers: Provider[] }} props
 */
export function HealthGrid({ providers }) {
  const period = useChoice("period", PERIOD_LABELS, "24h");
  /** @type {Resource<Crossing[]>} */
  const crossings = useResource(
    period,
    (call) => get(withQuery("/stats/providers", { from: startOf(period) }), call),
    CALM,
  );
  return html`
    <${Card}
      title="Health by domain group"
      about="The numbers are those of account ${user().account}. A provider is avoided for all accounts."
      actions=${html`<${Choice} name="period" labels=${PERIOD_LABELS} chosen=${period} />`}
    >
      ${whenLoaded(crossings, (data) => html`<${Grid} providers=${providers} crossings=${data} />`)}
    <//>
  `;
}

/** @param {{ providers: Provider[], crossings: Crossing[] }} props */
function Grid({ providers, crossings }) {
  const busiestFirst = crossings.toSorted(
    (a, b) => Number(a.domain === null) - Number(b.domain === null) || b.sent - a.sent,
  );
  const domains = new Set([
    ...providers.flatMap(({ avoided_domains }) => avoided_domains),
    ...busiestFirst.map(({ domain }) => domain),
  ]);
  const names = [...new Set([...providers.map(({ name }) => name), ...crossings.map(({ provider }) => provider)])];
  if (domains.size === 0) {
    return html`<${Empty} icon="server" title="No mail was sent in this period" />`;
  }

  /** @type {(name: string, domain: string | null) => import("../core/html.js").Content} */
  const cell = (name, domain) => html`
    <${Cell}
      crossing=${crossings.find((crossing) => crossing.provider === name && crossing.domain === domain)}
      avoided=${providers.some((provider) => provider.name === name && domain && provider.avoided_domains.includes(domain))}
    />
  `;
  return html`
    <div class="grid" tabindex="0" role="group" aria-label="Health by domain group">
      <table>
        <thead><tr><td />${names.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
        <tbody>
          ${[...domains].map(
            (domain) => html`
              <tr><th scope="row">${domain ?? "All others"}</th>${names.map((name) => cell(name, domain))}</tr>
            `,
          )}
        </tbody>
      </table>
    </div>
  `;
}

/** @param {{ crossing?: Crossing, avoided: boolean }} props */
function Cell({ crossing, avoided }) {
  if (!crossing) {
    return avoided ? html`<td class="bad"><strong>Avoided</strong></td>` : html`<td class="plain">–</td>`;
  }
  const { sent, bounced, failed, complained, bounce_rate, complaint_rate } = crossing;
  const troubled = bounced + failed > sent * WORRYING.bounces || complaint_rate > WORRYING.complaints;
  const [tone, verdict] = avoided ? ["bad", "Avoided"] : troubled ? ["warn", "Troubled"] : ["good", "Healthy"];
  const numbers = [
    `${count(sent)} sent`,
    bounced && `${sent ? percent(bounce_rate) : count(bounced)} bounced`,
    failed && `${count(failed)} failed`,
    complained && `${count(complained)} complained`,
  ];
  return html`<td class=${tone}><strong>${verdict}</strong><small>${numbers.filter(Boolean).join(" · ")}</small></td>`;
}
