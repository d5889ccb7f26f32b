// Finds out what a file would draw, and leaves no trace. Each of its screens is drawn on a scratch
// screen, which the same batch looks at and removes, so nobody else ever sees that it existed.

// These change nothing but their screen. No other command runs, so a new one is safe by default.
// Nor does test: it asks which screen would show, and that may wake the backlight.
const SCREEN_COMMANDS = new Set([
  "print", "write", "cursor", "pixel", "line", "rect", "circle", "polygon", "text", "image", "qr",
  "scroll", "clear", "screen", "widget", "layout", "set",
]);
const SCRATCH = `preview-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
const BATCH_SNAPSHOTS = 64; // The daemon's limit.

// A step is a request of the preview's batch: its text, and the node that its errors belong to.
function ownStep(request, source) {
  return {text: JSON.stringify(request), source};
}

function stepOnScratch(request, key) {
  const named = memberOf(request, key);
  const others = request.members.filter(member => member !== named).map(member => member.text);

  return {text: `{"${key}":"${SCRATCH}",${others.join(",")}}`, source: request};
}

// Sorts a file's requests into those of each screen, and those that cannot be previewed.
class PreviewPlan {
  screens = new Map();
  checks = [];
  leftOut = new Set();

  constructor(messages, mayShowSplash) {
    this.mayShowSplash = mayShowSplash;
    for (const message of messages)
      for (const request of requestsOf(message))
        this.add(request, memberOf(message, "screen"));
  }

  add(request, defaultScreen) {
    const cmd = fieldOf(request, "cmd");
    const named = cmd === "screen" ? memberOf(request, "name")
                                   : memberOf(request, "screen") ?? defaultScreen;

    if (SCREEN_COMMANDS.has(cmd) && (named || cmd !== "screen"))
      this.addToScreen(request, cmd, named);
    else if (cmd === "screen" || typeof cmd !== "string")
      this.addMalformed(request);
    else if (!this.leftOut.has(cmd))
      this.leaveOut(request, cmd);
  }

  // The daemon is sure to refuse it, and says why.
  addMalformed(request) {
    if (request.members?.length !== 1 || !memberOf(request, "token"))
      this.checks.push({text: request.text, source: request});
  }

  // Asking for its help shows up a command that is misspelt.
  leaveOut(request, cmd) {
    this.leftOut.add(cmd);
    this.checks.push(ownStep({cmd: "help", command: cmd}, memberOf(request, "cmd")));
  }

  screenNamed(named) {
    const name = named ? String(named.node.value) : "main";

    if (!this.screens.has(name)) {
      this.screens.set(name, {name, steps: [], draws: false, hasWidgets: false});
      if (named)
        this.checks.push({text: `{"cmd":"ping","screen":${named.node.text}}`, source: named});
    }
    return this.screens.get(name);
  }

  addToScreen(request, cmd, named) {
    const screen = this.screenNamed(named);
    const makesWidgets = cmd === "layout" || (cmd === "widget" && !!memberOf(request, "type"));

    if (cmd === "screen" && fieldOf(request, "remove") === true) {
      this.screens.delete(screen.name);
    } else if (cmd === "clear" && !screen.draws) {
      // A scratch screen starts blank.
    } else if (cmd === "clear" && this.mayShowSplash) {
      this.leftOut.add(cmd); // It would end the splash, on any screen.
    } else if (["set", "widget"].includes(cmd) && !makesWidgets && !screen.hasWidgets) {
      this.leftOut.add(cmd); // It is for widgets that are on the real screen.
    } else {
      screen.steps.push(stepOnScratch(request, cmd === "screen" ? "name" : "screen"));
      screen.draws ||= cmd !== "screen";
      screen.hasWidgets ||= makesWidgets;
    }
  }
}

// Gives the results, or throws: a Mistake if one of the file's requests is at fault.
async function runSteps(link, steps, screenName) {
  try {
    return (await link.send(`[${steps.map(step => step.text).join(",")}]`)).results;
  } catch (error) {
    const source = steps[error.detail?.index]?.source;

    if (!source)
      throw error;
    throw new Mistake(error.message.replaceAll(SCRATCH, () => screenName),
                      spanOfField(source, error.detail.field));
  }
}

// Gives the results of the screen's steps, and then those of the queries.
async function askScratch(link, screen, queries) {
  const results = await runSteps(link, [
    ownStep({cmd: "screen", name: SCRATCH}),
    ...screen.steps,
    ...queries.map(query => ownStep({...query, screen: SCRATCH})),
    ownStep({cmd: "screen", name: SCRATCH, remove: true}),
  ], screen.name);

  return [results.slice(1, 1 + screen.steps.length), results.slice(1 + screen.steps.length, -1)];
}

async function previewScreen(link, screen, layer) {
  const snapshot = page => ({cmd: "snapshot", format: "raw", layer, page});
  const [results, [{widgets}, ...pictures]] =
    await askScratch(link, screen, [{cmd: "widgets"}, snapshot(0)]);
  const count = 1 + Math.max(0, ...widgets.map(widget => widget.page));

  while (pictures.length < count) {
    const length = Math.min(count - pictures.length, BATCH_SNAPSHOTS);
    const queries = Array.from({length}, (_, at) => snapshot(pictures.length + at));

    pictures.push(...(await askScratch(link, screen, queries))[1]);
  }
  return {
    pages: pictures.map(({data}, page) => ({
      screen: screen.name, page, count, data,
      widgets: widgets.filter(widget => widget.page === page),
    })),
    warnings: screen.steps.filter((_, at) => results[at].clipped).map(({source}) =>
      new Mistake("the widget's box leaves the glass", source)),
  };
}

// Gives pages, warnings and the commands that were left out. Throws as runSteps() does.
async function preview(link, text, {isOn, mayShowSplash}) {
  const plan = new PreviewPlan(parseScript(text), mayShowSplash);
  const layer = isOn ? "all" : "graphics"; // The whole picture of a display that is off is blank.
  const whole = {pages: [], warnings: [], leftOut: [...plan.leftOut]};

  if (plan.checks.length)
    await runSteps(link, plan.checks);
  for (const screen of plan.screens.values()) {
    const {pages, warnings} = await previewScreen(link, screen, layer);

    whole.pages.push(...screen.draws ? pages : []);
    whole.warnings.push(...warnings);
  }
  return whole;
}
