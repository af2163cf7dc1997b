// Budgets that await an approval, and the form with which a lead grants one.

import { amount, exact, exactDollars } from "../amounts.js";
import { h, patch } from "../dom.js";
import { Panel } from "../panel.js";
import { moreButton, name, stateBadge } from "../parts.js";

const PAGE = 5;
const FIELDS = {
  dollars: { words: "Add dollars", pattern: String.raw`\d+(\.\d{1,9})?`, hint: "Such as 500 or 12.50", mode: "decimal" },
  tokens: { words: "Add tokens", pattern: String.raw`\d{1,15}`, hint: "A whole number", mode: "numeric" },
};

export class Approvals extends Panel {
  most = PAGE;
  #outcome = h("p", { class: "outcome", role: "status", tabindex: "-1" });
  // By budget: the request being sent or to be sent again, and what went wrong with it.
  #attempts = new Map();
  #waiting = { items: [], hasMore: false };

  constructor(board) {
    super(board, "approvals", "Approvals");
    this.element.append(this.#outcome);
  }

  load() {
    return this.api.list("v1/approvals", "approvals", {}, this.most);
  }

  draw(waiting = this.#waiting) {
    this.#waiting = waiting;
    this.element.classList.toggle("waiting", waiting.items.length > 0);
    patch(
      this.body,
      waiting.items.map((budget) => this.#request(budget)),
      waiting.items.length === 0 && h("p", { class: "muted" }, "Nothing awaits approval."),
      waiting.hasMore && moreButton(() => this.choose("most")(this.most + PAGE)),
    );
  }

  #request(budget) {
    const capped = Object.keys(FIELDS).filter((meter) => budget[meter].limit !== null);
    const standing = capped.map((meter) => {
      const { spent, limit } = budget[meter];
      return `${amount(spent)} of ${amount(limit)}${meter === "tokens" ? " tokens" : ""}`;
    });
    const mayGrant = ["engineering_lead", "admin"].includes(this.board.me.role);
    return h(
      "div",
      { key: keyOf(budget), class: "request" },
      h(
        "div",
        {},
        h("p", { class: "lead" }, h("strong", {}, `${budget.scope} `, name(budget.id)), stateBadge(budget.state)),
        h("p", { class: "muted" }, `Spent ${standing.join(" and ")}. New spend waits.`),
      ),
      mayGrant ? this.#form(budget, capped) : h("p", { class: "muted" }, "An engineering lead can grant it."),
    );
  }

  #form(budget, capped) {
    const attempt = this.#attempts.get(keyOf(budget));
    const onsubmit = (event) => {
      event.preventDefault();
      this.#grant(budget, event.target);
    };
    return h(
      "form",
      { "aria-label": `Approve ${budget.scope} ${budget.id}`, autocomplete: "off", onsubmit },
      capped.map((meter) => {
        const { words, pattern, hint, mode } = FIELDS[meter];
        const input = h("input", { name: meter, pattern, title: hint, inputmode: mode, required: capped.length === 1 });
        return h("label", { key: meter }, words, input);
      }),
      h("label", { key: "reason", class: "reason" }, "Reason", h("input", { name: "reason", required: true })),
      h("button", { class: "primary", "aria-disabled": attempt?.isSending && "true" }, "Approve"),
      h("p", { class: "error", role: "alert" }, attempt?.error),
    );
  }

  async #grant(budget, form) {
    const last = this.#attempts.get(keyOf(budget));
    if (last?.isSending) return;
    const typed = Object.fromEntries(new FormData(form));
    const request = { scope: budget.scope, scope_id: budget.id, reason: typed.reason.trim() };
    if (typed.dollars) request.dollars = typed.dollars;
    if (typed.tokens) request.tokens = Number(typed.tokens);
    // One that got no answer may have been granted. Sent again under its id, it adds its amount once.
    const content = JSON.stringify(request);
    const attempt = { content, id: last?.isInDoubt && last.content === content ? last.id : newId(), isSending: true };
    this.#attempts.set(keyOf(budget), attempt);
    patch(this.#outcome);
    this.draw();
    try {
      const status = await this.api.post("v1/approvals", { ...request, id: attempt.id });
      const caps = [
        request.dollars && status.dollars.limit && exactDollars(status.dollars.limit),
        request.tokens && `${exact(status.tokens.limit)} tokens`,
      ];
      patch(this.#outcome, `Approved. The cap of ${budget.scope} `, name(budget.id), ` is now ${caps.filter(Boolean).join(" and ")}.`);
      form.reset();
      // The form is about to go, and would take the keyboard's place with it.
      this.#outcome.focus();
      this.board.refreshSoon();
    } catch (problem) {
      attempt.isInDoubt = problem.isOutage;
      attempt.error = problem.isOutage
        ? "No answer came, so it may or may not be granted. Sending it again unchanged adds it only once."
        : `Not approved: ${problem.message}.`;
    }
    attempt.isSending = false;
    this.draw();
  }
}

function keyOf(budget) {
  return `${budget.scope}/${budget.id}`;
}

// `crypto.randomUUID` is missing on plain HTTP.
function newId() {
  return `dashboard-${crypto.getRandomValues(new BigUint64Array(2)).join("-")}`;
}
