// The panels of one key and tenant, kept up to date.

import { Problem } from "./api.js";
import { destroyCharts } from "./charts.js";
import { h, patch } from "./dom.js";
import { EntriesDialog } from "./entries.js";
import { Approvals } from "./panels/approvals.js";
import { Budgets } from "./panels/budgets.js";
import { BurnDown } from "./panels/burn-down.js";
import { Daily } from "./panels/daily.js";
import { Quotas } from "./panels/quotas.js";
import { Rejects } from "./panels/rejects.js";
import { Signals } from "./panels/signals.js";
import { Spenders } from "./panels/spenders.js";
import { Summary } from "./panels/summary.js";
import { Unpriced } from "./panels/unpriced.js";
import { moment } from "./times.js";

const PANELS = [Approvals, Summary, BurnDown, Signals, Budgets, Spenders, Daily, Quotas, Unpriced, Rejects];
const REFRESH_MS = 5_000;
const RETRY_MS = 2_000;
// However many signals fire, and however slow the reports, the page rests between its refreshes.
const MIN_REST_MS = 250;

export class Board {
  #elements;
  #listeners;
  #panels;
  #reads = new Map();
  #hasNews = false;
  #wake = () => {};
  #freshAt = null;

  constructor(api, me, elements, listeners) {
    this.api = api;
    this.me = me;
    this.entries = new EntriesDialog(this, elements.dialog);
    this.#elements = elements;
    this.#listeners = listeners;
    this.#panels = PANELS.filter((kind) => kind.admits(me)).map((kind) => new kind(this));
    const note = "An agent's key cannot read budgets or reports. Sign in with a finance or engineering lead key.";
    elements.root.replaceChildren(
      ...(me.role === "agent" ? [h("p", { class: "card role-note muted" }, note)] : []),
      ...this.#panels.map((panel) => panel.element),
    );
    document.addEventListener("visibilitychange", this.refreshSoon);
    if (Signals.admits(me)) api.watchSignals(this.refreshSoon);
    this.#run();
  }

  refreshSoon = () => {
    this.#hasNews = true;
    this.#wake();
  };

  // Panels that need the same answer share it within a refresh.
  read(path, query = {}) {
    const key = JSON.stringify([path, query]);
    if (!this.#reads.has(key)) this.#reads.set(key, this.api.get(path, query));
    return this.#reads.get(key);
  }

  // A budget that has refused a hold awaits an approval before its own state says so.
  async markWaiting(budgets) {
    const { approvals } = await this.read("v1/approvals");
    const waiting = new Set(approvals.map(({ scope, id }) => `${scope}/${id}`));
    return budgets.map((each) =>
      waiting.has(`${each.scope}/${each.id}`) ? { ...each, state: "approval_required" } : each,
    );
  }

  // This year's budget and this quarter's.
  async periods() {
    return this.markWaiting((await this.read("v1/budgets", { limit: 2 })).budgets);
  }

  close() {
    document.removeEventListener("visibilitychange", this.refreshSoon);
    this.entries.close();
    destroyCharts();
    this.#elements.root.replaceChildren();
    this.#wake();
  }

  async #run() {
    while (!this.api.isClosed) {
      const started = performance.now();
      this.#hasNews = false;
      const isWell = (document.hidden && this.#freshAt !== null) || (await this.#refresh());
      const took = isWell ? performance.now() - started : 0;
      await new Promise((resolve) => setTimeout(resolve, Math.max(MIN_REST_MS, took)));
      if (this.#hasNews) continue;
      await new Promise((resolve) => {
        this.#wake = resolve;
        setTimeout(resolve, isWell ? REFRESH_MS : RETRY_MS);
      });
    }
  }

  async #refresh() {
    let trouble = "";
    try {
      this.#reads.clear();
      this.me = await this.api.get("v1/me");
      const outage = (await Promise.all(this.#panels.map((panel) => panel.refresh()))).find(Boolean);
      if (outage) throw outage;
      this.#freshAt = Date.now();
      await this.api.get("v1/ready").catch((problem) => {
        trouble = `The service is not ready: ${problem.message}. New spend may be missing here until it is.`;
      });
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      if (problem.status === 401 && !this.api.isClosed) this.#listeners.onRevoked();
      const age = this.#freshAt ? ` These figures are from ${moment(this.#freshAt, this.me.timezone)}.` : "";
      trouble = `Out of date: ${problem.message}.${age} Trying again.`;
    }
    if (this.api.isClosed) return false;
    patch(this.#elements.notice, trouble);
    this.#listeners.onRefresh(this.me, !trouble);
    return !trouble;
  }
}
