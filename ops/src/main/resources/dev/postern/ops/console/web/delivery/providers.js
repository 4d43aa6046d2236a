import { count, rate, relative, words } from "../core/format.js";
import { html } from "../core/html.js";
import { may } from "../core/session.js";
import { Badge } from "../ui/badge.js";
import { Card, Page } from "../ui/page.js";
import { whenLoaded } from "../ui/states.js";
import { Facts } from "../ui/values.js";
import { LANES, PauseButton, useProviders } from "./board.js";
import { HealthGrid } from "./health.js";

/** @import { Provider, ProviderQuota } from "api" */
/** @import { Tone } from "../ui/badge.js" */

/** @type {Record<Provider["breaker"], string>} */
const BREAKERS = { closed: "Closed", half_open: "Half open: one message probes it", open: "Open: it gets no mail" };

export function Providers() {
  return html`
    <${Page}
      title="Providers"
      about="Mail goes to the lowest priority that is up. They are set in the configuration file."
    >
      ${whenLoaded(
        useProviders(),
        (providers) => html`
          <div class="columns fill">
            ${providers.map((provider) => html`<${ProviderCard} key=${provider.name} provider=${provider} />`)}
          </div>
          ${may("analytics:read") && html`<${HealthGrid} providers=${providers} />`}
        `,
      )}
    <//>
  `;
}

/** @param {{ provider: Provider }} props */
function ProviderCard({ provider }) {
  const { name, priority, weight, lanes, breaker, quota, per_second, throttled_until, last_error, last_error_at } =
    provider;
  const [tone, state] = standing(provider);
  const actions = html`
    <${Badge} tone=${tone}>${state}<//>
    <${PauseButton} kind="provider" name=${name} paused=${provider.paused !== null} />
  `;
  return html`
    <${Card} title=${name} about="Priority ${priority}, weight ${weight}" actions=${actions}>
      <${Facts}
        of=${[
          ["Breaker", BREAKERS[breaker]],
          ["In flight", `${count(provider.in_flight)} of ${count(provider.concurrency)}`],
          ["Rate", per_second === null ? "No limit" : rate(per_second)],
          ["Lanes", lanes.length === LANES.length ? "All" : words(lanes.join(", "))],
          ["Quota", quota ? html`<${Quota} ...${quota} />` : "None"],
          ["Rest ends", throttled_until && relative(throttled_until)],
          ["Avoided at", provider.avoided_domains.join(", ")],
          ["Last error", last_error_at && relative(last_error_at)],
        ]}
      />
      ${last_error && html`<pre class="reply">${last_error}</pre>`}
    <//>
  `;
}

/** @param {ProviderQuota} quota */
const Quota = ({ used, limit, warmup_day, resets_at }) => html`
  ${count(used)} of ${count(limit)} today
  <progress value=${used} max=${limit} aria-label="Quota used" />
  <small>${warmup_day && `Day ${warmup_day} of warm-up. `}Starts again ${relative(resets_at)}.</small>
`;

/**
 * @param {Provider} provider
 * @returns {[Tone, string]}
 */
function standing({ paused, breaker, quota, throttled_until }) {
  if (paused) {
    return ["warn", "Paused"];
  }
  if (breaker !== "closed") {
    return ["bad", "Failing"];
  }
  if (quota && quota.used >= quota.limit) {
    return ["warn", "Out of quota"];
  }
  return throttled_until ? ["warn", "Throttled"] : ["good", "Up"];
}
