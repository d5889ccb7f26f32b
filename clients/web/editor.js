// The file of requests: previewed as it is typed, and sent or downloaded on demand.
const PREVIEW_DELAY_MS = 120;
const MISTAKES_SHOWN = 20;
const DRAFT_KEY = `draft ${location.pathname}`;

function spellReply(reply) {
  const brief = JSON.stringify(reply);

  return brief.length < 160 ? brief : JSON.stringify(reply, null, 2);
}

// Runs each message as glcdctl send does: after a bad one, the rest still run.
async function sendMessages(link, messages) {
  const replies = [], mistakes = [];

  for (const message of messages) {
    try {
      replies.push(await link.send(message.text));
    } catch (error) {
      const {index, field} = error.detail ?? {};

      mistakes.push(new Mistake(explain(error),
                                spanOfField(requestsOf(message)[index] ?? message, field)));
      if (!error.detail || error.status === 401)
        break;
    }
  }
  return {replies, mistakes};
}

class Editor {
  box = new TextBox($("request"), $("lines"));
  draft = withStorage(storage => storage.getItem(DRAFT_KEY)); // The last text that was typed in.
  edition = 0; // Rises whenever a preview that is on its way would be out of date.
  foreseen = []; // The mistakes that the preview found,
  refused = []; // and those that sending found, which count for more.

  constructor(link, display) {
    Object.assign(this, {link, display});
    this.offerExamples();
    this.box.text = this.draft ?? EXAMPLES[0].text();
    $("request").addEventListener("input", () => this.keepDraft());
    $("download").addEventListener("click", () => this.download());
    $("editor").addEventListener("keydown", event => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        $("editor").requestSubmit();
      }
    });
    $("editor").addEventListener("submit", event => {
      event.preventDefault();
      this.send();
    });
  }

  offerExamples() {
    for (const {title, group, text} of EXAMPLES) {
      const button = $(group).appendChild(document.createElement("button"));

      Object.assign(button, {type: "button", textContent: title});
      button.addEventListener("click", () => this.open(text(this.display.info)));
    }
    $("draft").addEventListener("click", () => this.open(this.draft));
  }

  open(text) {
    this.box.text = text;
    this.changed();
  }

  keepDraft() {
    this.draft = this.box.text;
    withStorage(storage => storage.setItem(DRAFT_KEY, this.draft));
    this.changed();
  }

  changed() {
    this.foreseen = this.refused = [];
    $("draft").hidden = !this.draft || this.draft === this.box.text;
    say($("reply"), "");
    say($("outcome"), "");
    this.previewSoon();
  }

  // One preview is made at a time, so a slow board is not buried by a fast typist.
  previewSoon() {
    const edition = ++this.edition;

    $("preview").setAttribute("aria-busy", true);
    setTimeout(async () => {
      while (this.previewing)
        await this.previewing;
      if (edition === this.edition && this.display.isKnown)
        this.previewing = this.preview(edition).finally(() => this.previewing = null);
    }, PREVIEW_DELAY_MS);
  }

  async preview(edition) {
    const {module, circumstances} = this.display;
    const result = await preview(this.link, this.box.text, circumstances).catch(error => ({error}));
    const {pages, warnings, leftOut, error} = result;

    if (edition !== this.edition)
      return;
    $("preview").setAttribute("aria-busy", false);
    $("pages").classList.toggle("outdated", !!error);
    this.foreseen = error instanceof Mistake ? [error] : warnings ?? [];
    this.showMistakes();
    if (error instanceof Mistake) {
      say($("preview-note"), `Line ${lineAt(this.box.text, error.start)} has an error.`, "bad");
    } else if (error) {
      say($("preview-note"), `No preview: ${explain(error)}`, "bad");
    } else {
      showPreviewPages(pages, module);
      say($("preview-note"), [
        pages.length ? "The display does not change until you send." : "Nothing here to preview.",
        leftOut.length ? `Left out until it is sent: ${leftOut.join(", ")}.` : "",
        circumstances.isOn ? "" : "The text grid is left out while the display is off.",
      ].join(" "));
    }
  }

  showMistakes() {
    const mistakes = (this.refused.length ? this.refused : this.foreseen).slice(0, MISTAKES_SHOWN);

    this.box.mark(mistakes);
    syncChildren($("mistakes"), mistakes, () => fromTemplate("mistake"), (row, mistake) => {
      say(row.querySelector("button"), `Line ${lineAt(this.box.text, mistake.start)}`);
      say(row.querySelector("span"), mistake.message);
      row.querySelector("button").onclick = () => this.box.goTo(mistake);
    });
  }

  async send() {
    const {text} = this.box;
    let messages;

    try {
      messages = parseScript(text);
    } catch (mistake) {
      this.refused = [mistake];
      this.showMistakes();
      return say($("outcome"), "Nothing was sent.", "bad");
    }
    if (!messages.length)
      return say($("outcome"), "There is no request to send.", "bad");
    if (this.isSending)
      return;
    this.isSending = true;
    say($("outcome"), "Sending…");
    const {replies, mistakes} = await sendMessages(this.link, messages);

    this.isSending = false;
    if (text === this.box.text) {
      this.refused = mistakes;
      this.showMistakes();
    }
    say($("reply"), replies.filter(Boolean).map(spellReply).join("\n"));
    if (!mistakes.length)
      return say($("outcome"), "Sent.", "good");
    say($("outcome"), `${replies.length} of ${plural(messages.length, "request")} ran.`, "bad");
  }

  download() {
    const href = URL.createObjectURL(new Blob([this.box.text], {type: "application/json"}));

    Object.assign(document.createElement("a"), {href, download: "startup.json"}).click();
    URL.revokeObjectURL(href);
  }
}
