// Ties the page's parts together.
const link = new Link(askForToken);
const display = new Display(act);
const editor = new Editor(link, display);
let previewedUnder; // The display's circumstances, as text.

async function act(request) {
  try {
    await link.send(request);
    say($("note"), "");
  } catch (error) {
    say($("note"), explain(error), "bad");
  }
}

function keepPreviewCurrent() {
  const circumstances = display.isKnown && JSON.stringify(display.circumstances);

  if (circumstances !== previewedUnder)
    editor.previewSoon();
  previewedUnder = circumstances;
}

const EVENTS = {
  module(module) {
    display.showModule(module);
    keepPreviewCurrent();
    document.body.classList.remove("offline");
    say($("link"), "Live", "good");
    $("login").hidden = true;
    $("main").hidden = false;
    $("token").value = "";
  },

  frame(frame) {
    display.showFrame(frame);
    keepPreviewCurrent();
  },

  screens(report) {
    display.screens = report.screens;
    showScreens(report, act);
    keepPreviewCurrent();
  },

  panel: stats => display.showPanel(stats),
};

function askForToken() {
  say($("login-error"), link.token ? "The token is wrong." : "", "bad");
  say($("link"), "Locked");
  link.stop();
  link.setToken(null);
  $("main").hidden = true;
  $("login").hidden = false;
  $("token").focus();
  $("token").select();
}

function connect() {
  link.watch({
    info: info => display.showInfo(info),
    events: EVENTS,
    lost(error) {
      document.body.classList.add("offline");
      say($("link"), "Reconnecting", "bad");
      if (error instanceof Refusal)
        say($("module"), error.message, "bad");
    },
  });
}

async function showImage(request, name) {
  try {
    await link.send(onOwnScreen([request]));
    say($("note"), `${name} is on the screen "web" for a minute.`);
  } catch (error) {
    say($("note"), explain(error), "bad");
  }
}

// Text goes to the editor, and an image to the glass. A file's type is only a guess from its name.
async function takeFile(file) {
  let obstacle = "it is not an image that this browser can read", shownBy = $("note");

  if (!file || $("main").hidden)
    return;
  if (!file.type.startsWith("image/")) {
    try {
      editor.open(await readTextFile(file));
      return say($("outcome"), `Opened ${file.name}.`);
    } catch (error) {
      obstacle = error.message;
      shownBy = $("outcome");
    }
  }
  const request = await fitToGlass(file, display.info).catch(() => null);

  if (request)
    await showImage(request, file.name);
  else
    say(shownBy, `${file.name}: ${obstacle}.`, "bad");
}

function acceptFiles() {
  const dragging = on => document.body.classList.toggle("dragging", on);

  for (const [button, accept] of [["pick-image", "image/*"], ["pick-text", ""]])
    $(button).addEventListener("click", () => Object.assign($("file"), {accept}).click());
  $("file").addEventListener("change", ({target}) => {
    takeFile(target.files[0]);
    target.value = "";
  });
  document.addEventListener("paste", event => {
    const {files: [file], types} = event.clipboardData;

    // Word processors put a picture of the text beside it.
    if (file && !(event.target === $("request") && types.includes("text/html"))) {
      event.preventDefault();
      takeFile(file);
    }
  });
  document.addEventListener("dragleave", () => dragging(false));
  document.addEventListener("dragover", event => {
    if (event.dataTransfer.types.includes("Files")) {
      event.preventDefault();
      dragging(true);
    }
  });
  document.addEventListener("drop", event => {
    dragging(false);
    if (event.dataTransfer.files.length) {
      event.preventDefault();
      takeFile(event.dataTransfer.files[0]);
    }
  });
}

$("login").addEventListener("submit", event => {
  event.preventDefault();
  link.setToken($("token").value.trim());
  connect();
});

$("outline-switch").addEventListener("change", ({target}) =>
  $("pages").classList.toggle("plain", !target.checked));

// A browser allows a site few connections, so a tab that nobody sees gives up its stream.
document.addEventListener("visibilitychange", () => {
  if (document.hidden)
    link.stop();
  else if ($("login").hidden)
    connect();
});

new Keypad(act);
acceptFiles();
connect();
