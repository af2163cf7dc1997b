// The HTTP API, as one key and one tenant. Addresses are relative, so a proxy may add a prefix.

const TIMEOUT_MS = 20_000;
const RECONNECT_MS = 2_000;
const MAX_PAGE = 1000;
// A filtered list can come in short pages without end.
const MAX_PAGES = 10;

export class Problem extends Error {
  // `status` is 0 when no answer came.
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }

  get isOutage() {
    return [0, 502, 503, 504].includes(this.status);
  }
}

export class Api {
  #token;
  #tenant;
  #life = new AbortController();

  constructor(token, tenant) {
    this.#token = token;
    this.#tenant = tenant;
  }

  get isClosed() {
    return this.#life.signal.aborted;
  }

  close() {
    this.#life.abort();
  }

  get(path, query = {}) {
    return this.#json(path, query, {});
  }

  post(path, body) {
    return this.#json(path, {}, { method: "POST", body: JSON.stringify(body) });
  }

  // The first `most` items of a paged list, and whether it has more.
  async list(path, name, query, most) {
    const items = [];
    let after = null;
    for (let pages = 0; pages < MAX_PAGES + most / MAX_PAGE; pages += 1) {
      const page = await this.get(path, { ...query, after, limit: Math.min(most - items.length, MAX_PAGE) });
      items.push(...page[name]);
      after = page.next;
      if (after === null || items.length >= most) break;
    }
    return { items, hasMore: after !== null };
  }

  // Calls `onNews` when the stream opens and when a signal fires. EventSource cannot send a key.
  async watchSignals(onNews) {
    while (!this.isClosed) {
      try {
        const response = await this.#fetch("v1/signals/stream", {}, { signal: this.#life.signal });
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
        for (let read = await reader.read(); !read.done; read = await reader.read()) {
          if (/[^:\n]/.test(read.value)) onNews();
        }
      } catch {
        // The regular refresh meets the same trouble, and reports it.
      }
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
    }
  }

  async #json(path, query, options) {
    const signal = AbortSignal.any([this.#life.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    try {
      return await (await this.#fetch(path, query, { ...options, signal })).json();
    } catch (error) {
      throw error instanceof Problem ? error : new Problem(0, "the service is not answering");
    }
  }

  async #fetch(path, query, options) {
    const given = Object.entries({ ...query, tenant: this.#tenant });
    const search = new URLSearchParams(given.filter(([, value]) => value !== null && value !== undefined));
    const headers = { Authorization: `Bearer ${this.#token}`, "Content-Type": "application/json" };
    const response = await fetch(`${path}?${search}`, { ...options, headers, cache: "no-store" });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    throw new Problem(response.status, problem.detail ?? `the answer had status ${response.status}`);
  }
}
