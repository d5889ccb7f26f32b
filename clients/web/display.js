// The display as it is now: its picture, its light, its switch and its panel's health.
class Display {
  glass = new Glass($("dots"), dot => say($("point"), describePoint(dot)));

  // act sends a request, and reports its failure.
  constructor(act) {
    $("switch").addEventListener("click", () => act({cmd: "display", on: !this.frame.on}));
  }

  get isKnown() {
    return !!(this.module && this.frame && this.screens);
  }

  // What a preview depends on. The splash is no screen, so it is what shows when all are empty.
  get circumstances() {
    const isOn = this.frame.on, isBlank = isOn && /^A*=*$/.test(this.frame.data);

    return {isOn, mayShowSplash: !isBlank && this.screens.every(screen => screen.empty)};
  }

  showInfo(info) {
    this.info = info;
    document.title = `${info.module} · glcdd`;
    say($("module"), joinFacts(info.module, info.controller.toUpperCase(),
                               `${info.width} × ${info.height}`,
                               info.backend === "sim" && "emulated"));
  }

  // It opens a stream, perhaps from another daemon.
  showModule(module) {
    Object.assign(this, {module, frame: null, screens: null});
    styleGlasses(module, this.info.look);
  }

  showFrame(frame) {
    this.frame = frame;
    this.glass.show(this.module, frame.data);
    this.showLight(frame);
    $("off").hidden = frame.on;
    say($("switch"), frame.on ? "Switch off" : "Switch on");
  }

  showLight({brightness, asleep}) {
    const level = brightness ? `${brightness}%` : "off";

    $("glass").style.setProperty("--brightness", brightness / 100);
    $("glass").classList.toggle("dimmed", brightness < 100);
    $("brightness").value = brightness;
    say($("light"), asleep ? `Backlight asleep (${level}); a key wakes it` : `Backlight ${level}`);
  }

  showPanel(stats) {
    const well = stats.panel === "ok";
    const spent = 100 * stats.bus_writes / (stats.bus_writes + stats.writes_saved) || 0;
    const saved = stats.writes_saved && 100 - spent;

    for (const counter of ["bus_writes", "writes_saved", "flushes", "heals", "bus_errors"])
      say($(counter), stats[counter].toLocaleString());
    $("spent").style.width = `${spent}%`;
    say($("share"), `${saved.toFixed(1)}% saved against full repaints`);
    say($("health"), well ? "Healthy" : "Fault", well ? "good" : "bad");
    say($("fault"), well ? "" : `The panel has a fault: ${stats.panel}`, "bad");
  }
}
