// Ties the page's parts together. Whatever comes from the daemon goes in as textContent.
const $ = id => document.getElementById(id);
const link = new Link();
const glass = new Glass($("dots"));
const rows = new Map(); // By screen name. They are kept, so that an update moves no focus.
let info;

function say(element, text, mood) {
  if (element.textContent !== text)
    element.textContent = text;
  element.classList.toggle("good", mood === "good");
  element.classList.toggle("bad", mood === "bad");
}

function explain(error) {
  if (!(error instanceof Refusal))
    return "The daemon cannot be reached.";
  const {code, index, field, message} = error.detail;
  const item = index === undefined ? "" : ` at index ${index}`;

  return `${code}${item}${field ? ` in "${field}"` : ""}: ${message}`;
}

async function run(request) {
  try {
    const reply = await link.send(request);
    const brief = JSON.stringify(reply);

    say($("reply"), !reply ? "Done." : brief.length < 160 ? brief : JSON.stringify(reply, null, 2));
  } catch (error) {
    say($("reply"), explain(error), "bad");
    if (error.status === 401)
      askForToken();
  }
  $("reply").hidden = false;
}

function newScreenRow(name) {
  const row = $("screen").content.firstElementChild.cloneNode(true);
  const button = row.querySelector("button");

  row.querySelector(".name").textContent = name;
  button.hidden = name === "main";
  button.setAttribute("aria-label", `Remove ${name}`);
  button.addEventListener("click", () => {
    $("screens-title").focus();
    run({cmd: "screen", name, remove: true});
  });
  return $("screens").appendChild(row);
}

function showScreens({visible, screens}) {
  for (const [name, row] of rows) {
    if (!screens.some(screen => screen.name === name)) {
      row.remove();
      rows.delete(name);
    }
  }
  for (const {name, priority, widgets, ttl, transient, empty} of screens) {
    const row = rows.get(name) ?? newScreenRow(name);
    const facts = [`priority ${priority}`, widgets && `${widgets} widget${widgets > 1 ? "s" : ""}`,
                   ttl && `ttl ${ttl} s`, transient && "transient", empty && "empty"];

    rows.set(name, row);
    row.setAttribute("aria-current", name === visible);
    say(row.querySelector(".facts"), facts.filter(Boolean).join(" · "));
  }
}

function showFrame(frame) {
  glass.show(frame);
  $("off").hidden = frame.on;
}

function showPanel(stats) {
  const well = stats.panel === "ok";
  const spent = 100 * stats.bus_writes / (stats.bus_writes + stats.writes_saved) || 0;

  for (const counter of ["bus_writes", "writes_saved", "flushes", "heals", "bus_errors"])
    say($(counter), stats[counter].toLocaleString());
  $("spent").style.width = `${spent}%`;
  say($("share"), `${(stats.writes_saved && 100 - spent).toFixed(1)}% saved against full repaints`);
  say($("health"), well ? "Healthy" : "Fault", well ? "good" : "bad");
  say($("fault"), stats.panel, "bad");
  $("fault").hidden = well;
}

function showInfo(reply) {
  info = reply;
  document.title = `${info.module} · glcdd`;
  say($("module"), [info.module, info.controller.toUpperCase(), `${info.width} × ${info.height}`,
                    info.backend === "sim" && "emulated"].filter(Boolean).join(" · "));
}

function goLive(module) {
  glass.setModule(module, info.look);
  document.body.classList.remove("offline");
  say($("link"), "Live", "good");
  $("login").hidden = true;
  $("main").hidden = false;
  $("token").value = "";
}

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
    info: showInfo,
    events: {module: goLive, frame: showFrame, screens: showScreens, panel: showPanel},
    unauthorized: askForToken,
    lost(error) {
      document.body.classList.add("offline");
      say($("link"), "Reconnecting", "bad");
      if (error instanceof Refusal)
        say($("module"), error.message, "bad");
    },
  });
}

// The browser decodes and shrinks the picture, so neither its format nor its size matters.
async function fitToGlass(file) {
  const image = new Image(), reader = new FileReader();

  await new Promise((resolve, reject) => {
    reader.onload = () => image.src = reader.result;
    image.onload = resolve;
    reader.onerror = image.onerror = reject;
    reader.readAsDataURL(file);
  });
  const width = image.naturalWidth || info.width, height = image.naturalHeight || info.height;
  const fit = Math.min(info.width / width, info.height / height);
  const scale = fit > 1 ? Math.floor(fit) : fit; // An icon grows by whole dots.
  const canvas = document.createElement("canvas"), context = canvas.getContext("2d");

  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  context.imageSmoothingEnabled = scale < 1;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return {cmd: "image", x: (info.width - canvas.width) >> 1, y: (info.height - canvas.height) >> 1,
          data: canvas.toDataURL("image/png").split(",")[1]};
}

async function showImage(file) {
  if (!file || $("main").hidden)
    return;
  const request = await fitToGlass(file).catch(() => null);

  if (!request)
    return say($("image-note"), `${file.name} is not an image that this browser can read.`, "bad");
  try {
    await link.send(onOwnScreen([request]));
    say($("image-note"), `${file.name} is on the screen "web" for a minute.`);
  } catch (error) {
    say($("image-note"), explain(error), "bad");
  }
}

function acceptImages() {
  const dragging = on => document.body.classList.toggle("dragging", on);

  $("pick").addEventListener("click", () => $("file").click());
  $("file").addEventListener("change", ({target}) => {
    showImage(target.files[0]);
    target.value = "";
  });
  document.addEventListener("paste", event => showImage(event.clipboardData.files[0]));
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
      showImage(event.dataTransfer.files[0]);
    }
  });
}

function acceptRequests() {
  for (const [title, make] of Object.entries(EXAMPLES)) {
    const button = $("examples").appendChild(document.createElement("button"));

    Object.assign(button, {type: "button", textContent: title});
    button.addEventListener("click", () => $("request").value = spell(make(info)));
  }
  $("request").value = spell(EXAMPLES.Notify());
  $("console").addEventListener("keydown", event => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      $("console").requestSubmit();
    }
  });
  $("console").addEventListener("submit", event => {
    event.preventDefault();
    run($("request").value);
  });
}

$("login").addEventListener("submit", event => {
  event.preventDefault();
  link.setToken($("token").value.trim());
  connect();
});

// A browser allows a site few connections, so a tab that nobody sees gives up its stream.
document.addEventListener("visibilitychange", () => {
  if (document.hidden)
    link.stop();
  else if ($("login").hidden)
    connect();
});

acceptImages();
acceptRequests();
connect();
