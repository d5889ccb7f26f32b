// The way to the daemon: requests, and the event stream. EventSource cannot send a token.
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 5000;
const TOKEN_KEY = `token ${location.pathname}`; // A proxy may have several displays on one origin.

class Refusal extends Error {
  constructor(status, error) {
    super(error.message);
    Object.assign(this, {status, detail: error});
  }
}

function explain(error) {
  return error instanceof Refusal ? error.message : "The daemon cannot be reached.";
}

// The browser may forbid storage; what it would hold then lasts as long as the page.
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

class Link {
  token = withStorage(storage => storage.getItem(TOKEN_KEY));

  constructor(onUnauthorized) {
    this.onUnauthorized = onUnauthorized;
  }

  setToken(token) {
    this.token = token;
    withStorage(storage =>
      token ? storage.setItem(TOKEN_KEY, token) : storage.removeItem(TOKEN_KEY));
  }

  async fetch(path, options) {
    // A header takes one character for each byte.
    const bytes = String.fromCharCode(...new TextEncoder().encode(this.token ?? ""));
    // No other origin can send the first, so the daemon knows its page even through a proxy.
    const headers = {"X-Requested-With": "glcdd", ...bytes && {Authorization: `Bearer ${bytes}`}};
    const response = await fetch(path, {...options, headers});

    if (response.ok)
      return response;
    const reply = await response.json().catch(() => null);

    if (response.status === 401)
      this.onUnauthorized();
    throw new Refusal(response.status,
                      reply?.error ?? {code: response.status, message: response.statusText});
  }

  // Takes text or an object. Gives the reply, or null for a quiet request.
  async send(request) {
    const body = typeof request === "string" ? request : JSON.stringify(request);
    const response = await this.fetch("api", {method: "POST", body});

    return response.status === 204 ? null : response.json();
  }

  async *events(signal) {
    const response = await this.fetch("events", {signal});
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";

    for (let piece; !(piece = await reader.read()).done;) {
      const blocks = (rest + piece.value).split("\n\n");

      rest = blocks.pop();
      for (const block of blocks) {
        const match = /^event: (\w+)\ndata: (.*)$/s.exec(block);

        if (match)
          yield [match[1], JSON.parse(match[2])];
      }
    }
  }

  // Follows the daemon through restarts, until stop() or until it wants another token.
  async watch(listener) {
    this.stop();
    const {signal} = this.watching = new AbortController();

    for (let wait = FIRST_RETRY_MS; !signal.aborted; wait = Math.min(2 * wait, LAST_RETRY_MS)) {
      let failure;

      try {
        listener.info(await this.send({cmd: "info"}));
        for await (const [name, data] of this.events(signal)) {
          wait = FIRST_RETRY_MS;
          listener.events[name]?.(data);
        }
      } catch (error) {
        failure = error;
      }
      if (signal.aborted || failure?.status === 401)
        return;
      listener.lost(failure);
      await new Promise(resolve => setTimeout(resolve, wait));
    }
  }

  stop() {
    this.watching?.abort();
  }
}
