import { readiness } from "../core/api.js";
import { count, duration, percent, plural, rate, relative } from "../core/format.js";
import { html } from "../core/html.js";
import { CALM, useData, useResource } from "../core/resource.js";
import { href } from "../core/router.js";
import { may } from "../core/session.js";
import { LANES, summarize, useProviders } from "../delivery/board.js";
import { Icon } from "../ui/icon.js";

/** @import { Figures, Provider, Webhook } from "api" */
/** @import { Resource } from "../core/resource.js" */
/** @import { Board } from "../delivery/board.js" */

/** @typedef {{ tone: "warn" | "bad", text: string, to?: string }} Concern */

/** The rates at which Postern's own guard starts to slow an account, and the fewest recipients that it judges. */
export const WORRYING = { bounces: 0.05, complaints: 0.001, among: 100 };

const LONG_WAIT_SECONDS = { transactional: 60, marketing: 3600, bulk: 6 * 3600 };
const MOST_OF_QUOTA = 0.9;
const MAX_SHOWN = 8;

/** @type {Concern} */
const NO_REDIS = { tone: "warn", text: "Redis is away, so mail leaves at no more than half of each limit." };

/**
 * What is amiss, in words, with the worst first.
 * @param {{ totals?: Figures, board?: Board }} props
 */
export function Attention({ totals, board }) {
  const { data: providers = [] } = useProviders();
  /** @type {Resource<Webhook[]>} */
  const { data: webhooks = [] } = useData(may("webhooks:read") ? "/webhooks" : null, CALM);
  const { data: stores } = useResource(may("system:admin") ? "stores" : null, readiness, CALM);

  const concerns = [
    ...(stores?.redis === "down" ? [NO_REDIS] : []),
    ...(board ? ofQueues(board) : []),
    ...providers.flatMap((provider) => [...ofProvider(provider)]),
    ...(totals ? ofOutcomes(totals) : []),
    ...webhooks.flatMap((webhook) => [...ofWebhook(webhook)]),
  ].sort((a, b) => Number(b.tone === "bad") - Number(a.tone === "bad"));

  return (
    concerns.length > 0 &&
    html`
      <ul class="attention" aria-label="Needs attention">
        ${concerns.slice(0, MAX_SHOWN).map(
          ({ tone, text, to }) => html`
            <li class=${tone}>
              <${Icon} name="alert" />${to ? html`<a href=${href(to)}>${text}</a>` : html`<span>${text}</span>`}
            </li>
          `,
        )}
        ${concerns.length > MAX_SHOWN && html`<li class="muted">And ${count(concerns.length - MAX_SHOWN)} more.</li>`}
      </ul>
    `
  );
}

/**
 * @param {Board} board
 * @returns {Generator<Concern>}
 */
function* ofQueues(board) {
  const to = "/queues";
  if (board.meta.dispatchers === 0) {
    yield { tone: "bad", to, text: "No dispatcher is running, so no mail leaves." };
  }
  for (const { kind, paused } of board.meta.pauses.filter(({ kind }) => kind !== "campaign")) {
    yield { tone: "warn", to: kind === "provider" ? "/providers" : to, text: `${paused}.` };
  }
  for (const lane of LANES) {
    const { oldest } = summarize(board, lane);
    if (oldest > LONG_WAIT_SECONDS[lane]) {
      yield { tone: "warn", to, text: `The oldest ${lane} message has waited for ${duration(oldest)}.` };
    }
  }
  const slowdowns = board.data.flatMap(({ slowed, domain, limit }) => [
    slowed,
    domain &&
      limit.reason === "deferrals" &&
      `${domain} is deferring mail, so its rate is cut to ${rate(limit.per_second)}`,
  ]);
  for (const reason of new Set(slowdowns.filter(Boolean))) {
    yield { tone: "warn", to, text: `${reason}.` };
  }
}

/**
 * @param {Provider} provider
 * @returns {Generator<Concern>}
 */
function* ofProvider({ name, breaker, last_error, throttled_until, quota, avoided_domains }) {
  const to = "/providers";
  if (breaker !== "closed") {
    yield { tone: "bad", to, text: `Provider ${name} is failing${last_error ? `: ${last_error}` : "."}` };
  }
  if (throttled_until) {
    yield { tone: "warn", to, text: `Provider ${name} has asked for a rest, which ends ${relative(throttled_until)}.` };
  }
  if (quota && quota.used >= quota.limit * MOST_OF_QUOTA) {
    yield {
      tone: "warn",
      to,
      text: `Provider ${name} has used ${count(quota.used)} of today's ${count(quota.limit)}.`,
    };
  }
  if (avoided_domains.length > 0) {
    yield {
      tone: "warn",
      to,
      text: `Provider ${name} is avoided at ${avoided_domains.join(", ")}, where its mail is held up.`,
    };
  }
}

/**
 * @param {Figures} totals
 * @returns {Generator<Concern>}
 */
function* ofOutcomes({ sent, failed, bounce_rate, complaint_rate }) {
  const withStatus = (/** @type {string} */ status) =>
    may("messages:read") ? `/messages?status=${status}` : undefined;
  if (sent >= WORRYING.among && bounce_rate > WORRYING.bounces) {
    yield {
      tone: "bad",
      to: withStatus("bounced"),
      text: `${percent(bounce_rate)} of this period's mail has bounced.`,
    };
  }
  if (sent >= WORRYING.among && complaint_rate > WORRYING.complaints) {
    const text = `${percent(complaint_rate)} of this period's mail was reported as spam.`;
    yield { tone: "bad", to: withStatus("complained"), text };
  }
  if (failed > 0) {
    yield {
      tone: "warn",
      to: withStatus("failed"),
      text: `Mail to ${plural(failed, "recipient")} failed in this period.`,
    };
  }
}

/**
 * @param {Webhook} webhook
 * @returns {Generator<Concern>}
 */
function* ofWebhook({ id, url, status, disabled_reason, failing_since }) {
  const to = `/webhooks/${id}`;
  if (status === "disabled" && (disabled_reason === "gone" || disabled_reason === "failing")) {
    yield { tone: "bad", to, text: `The webhook to ${url} was disabled as ${disabled_reason}.` };
  } else if (status === "enabled" && failing_since) {
    yield { tone: "warn", to, text: `The webhook to ${url} began to fail ${relative(failing_since)}.` };
  }
}
