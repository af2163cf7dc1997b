// Signing in and out, and choosing a tenant.

import { Api } from "./api.js";
import { Board } from "./board.js";
import { repaintCharts } from "./charts.js";
import { h, patch } from "./dom.js";
import { picker } from "./parts.js";
import { keptTenant, keptToken } from "./storage.js";
import { followTheme } from "./theme.js";

const RETRY_MS = 2_000;
const [account, notice, form, keyField, formError, boardElement, dialog, theme] = [
  "account", "notice", "sign-in", "key", "sign-in-error", "board", "entries", "theme",
].map((id) => document.getElementById(id));

let api = null;
let board = null;

async function signIn(token, tenant = null) {
  // A header cannot carry anything else, and `fetch` would fail as if the service were away.
  if (!/^[!-~]+$/.test(token)) return signOut("That is not a key: it has spaces or unusual characters.");
  leave();
  const mine = (api = new Api(token, tenant));
  keptToken.write(token);
  keptTenant.write(tenant);
  let me;
  while (!me) {
    try {
      me = await mine.get("v1/me");
    } catch (problem) {
      if (mine.isClosed) return;
      if (!problem.isOutage) return signOut(`Not signed in: ${problem.message}.`);
      patch(notice, `Cannot sign in yet: ${problem.message}. Trying again.`);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
  if (mine.isClosed) return;
  form.hidden = true;
  form.reset();
  // Some lists span tenants unless one is named.
  api = new Api(token, me.tenant);
  board = new Board(api, me, { root: boardElement, notice, dialog }, {
    onRefresh: (latest, isLive) => showAccount(token, latest, isLive),
    onRevoked: () => signOut("You were signed out: this key is unknown or revoked."),
  });
  showAccount(token, me, true);
}

function signOut(message = "") {
  leave();
  keptToken.write(null);
  keptTenant.write(null);
  patch(account);
  patch(formError, message);
  form.hidden = false;
  keyField.select();
  keyField.focus();
}

function leave() {
  api?.close();
  board?.close();
  api = board = null;
  patch(notice);
}

function showAccount(token, me, isLive) {
  const tenants = me.tenants && [...new Set([me.tenant, ...me.tenants])].sort().map((name) => [name, name]);
  const role = me.role.replace("_", " ");
  patch(
    account,
    tenants
      ? picker("Tenant", tenants, me.tenant, (tenant) => signIn(token, tenant))
      : h("span", { key: "tenant", class: "tenant", title: "Tenant" }, me.tenant),
    h("span", { class: `pulse ${isLive ? "live" : ""}` }, isLive ? "Live" : "Not live"),
    h("span", { class: "who muted" }, h("bdi", {}, me.name), me.name !== me.role && ` · ${role}`),
    h("button", { onclick: () => signOut() }, "Sign out"),
  );
}

// Browsers never send a fragment. It is taken out of the address so that it is not copied or bookmarked.
function signInFromLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  if (!link.has("token")) return false;
  history.replaceState(null, "", location.pathname + location.search);
  signIn(link.get("token"), link.get("tenant"));
  return true;
}

form.onsubmit = (event) => {
  event.preventDefault();
  signIn(keyField.value.trim());
};
addEventListener("hashchange", signInFromLink);
followTheme(theme, repaintCharts);
if (!signInFromLink()) {
  if (keptToken.read()) signIn(keptToken.read(), keptTenant.read());
  else signOut();
}
