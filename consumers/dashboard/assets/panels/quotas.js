// Limits on tokens or dollars, and policies on actions, each in its current window.

import { amount, percent } from "../amounts.js";
import { h, patch } from "../dom.js";
import { Panel } from "../panel.js";
import { badge, bar, code, empty, moreButton, name } from "../parts.js";
import { moment } from "../times.js";

const PAGE = 6;
// The API leaves out those of a limit's fields that have their default.
const LIMIT_DEFAULTS = { scope_id: null, max_tokens: null, overage_behavior: "block", enabled: true };

export class Quotas extends Panel {
  most = PAGE;
  // By limit: whose count to show, where each agent, model, provider or label has its own.
  #subjects = new Map();

  constructor(board) {
    super(board, "quotas", "Quotas");
  }

  async load() {
    const lists = await Promise.all(["limits", "quotas"].map((kind) => this.api.list(`v1/${kind}`, kind, {}, this.most)));
    const rows = await Promise.all([
      ...lists[0].items.map((limit) => this.#limit({ ...LIMIT_DEFAULTS, ...limit })),
      ...lists[1].items.map((policy) => this.#policy(policy)),
    ]);
    return { rows, hasMore: lists.some((list) => list.hasMore) };
  }

  async #limit(spec) {
    const dimension = spec.scope === "label" ? `label:${spec.label}` : spec.scope;
    const cap = spec.max_tokens ?? spec.max_dollars;
    const row = { spec, title: spec.id, cap, unit: spec.max_tokens === null ? "" : " tokens" };
    if (spec.scope === "tenant" || spec.scope_id !== null) {
      const subject = spec.scope_id === null ? "All spend" : `${dimension} ${spec.scope_id}`;
      return { ...row, subject, usage: await this.#usage("limits", spec.id) };
    }
    const scope_id = this.#subjects.get(spec.id) || (await this.#busiest(dimension, spec));
    const usage = scope_id && (await this.#usage("limits", spec.id, { scope_id }));
    return { ...row, subject: `Each ${dimension}`, dimension, scope_id, usage };
  }

  async #policy(spec) {
    const title = [spec.namespace, spec.provider].filter(Boolean).join(" / ");
    const subject = spec.description ?? "Dispatches";
    return { spec, title, subject, cap: spec.max_actions, unit: " actions", usage: await this.#usage("quotas", spec.id) };
  }

  async #busiest(by, spec) {
    const { date } = await this.board.read("v1/reports/daily");
    const sort = spec.max_tokens === null ? "cost" : "tokens";
    const { rows } = await this.board.read("v1/reports/spend", { by, day: date, sort, limit: 2 });
    return rows.map((row) => row[by]).find(Boolean);
  }

  // One that cannot be counted, such as one just deleted, is listed without its count.
  #usage(kind, id, query) {
    return this.api.get(`v1/${kind}/${encodeURIComponent(id)}/usage`, query).catch((problem) => {
      if (problem.isOutage) throw problem;
    });
  }

  draw({ rows, hasMore }) {
    const advice = ["Add ", code("limits"), " to the configuration to cap tokens or dollars for an hour, a day or a month."];
    patch(
      this.body,
      rows.length ? h("ul", { class: "gauges" }, rows.map((row) => this.#item(row))) : empty("No limits or policies", advice),
      hasMore && moreButton(() => this.choose("most")(this.most + PAGE)),
    );
  }

  #item({ spec, title, subject, cap, unit, usage, dimension, scope_id }) {
    const share = usage ? percent(usage.used, usage.limit) : 0;
    const tone = share >= 100 ? "bad" : "";
    const resets = usage && `resets ${moment(usage.resets_at, this.board.me.timezone).slice(0, -3)}`;
    const facts = [subject, windowInWords(spec.window), actionInWords(spec.overage_behavior), resets];
    const onchange = (event) => {
      this.#subjects.set(spec.id, event.target.value.trim());
      this.refresh();
    };
    return h(
      "li",
      { key: spec.id },
      h("div", { class: "spread" },
        h("span", {}, name(title), " ", spec.enabled ? tone && badge(tone, "■", "Used up") : badge("plain", "–", "Off")),
        h("span", { class: "number" }, usage && amount(usage.used),
          h("span", { class: "muted" }, `${usage ? " of " : ""}${amount(usage?.limit ?? cap)}${unit}`))),
      usage && bar(usage.used, usage.limit, { tone }),
      h("p", { class: "muted small" }, name(facts.filter(Boolean).join(" · "))),
      dimension && h("label", { class: "subject muted small" }, `Show ${dimension}`,
        h("input", { "aria-label": `Show ${dimension} for ${spec.id}`, placeholder: scope_id ?? dimension, onchange })),
    );
  }
}

function windowInWords(window) {
  if (typeof window === "string") return window;
  if (window.calendar) return `per ${window.calendar}`;
  return `${window.bucket ? "refills in" : "every"} ${amount((window.bucket ?? window.custom).seconds)} s`;
}

function actionInWords(behavior) {
  if (typeof behavior === "string") return `${behavior}s`;
  const { degrade } = behavior;
  return degrade ? `falls back to ${degrade.fallback_model ?? degrade.fallback_provider}` : "notifies";
}
