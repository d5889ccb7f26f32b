// Paints dots in the module's colours, with their shape and the gaps between them.
function styleGlasses(module, look) {
  const {style} = document.documentElement;

  style.setProperty("--aspect", module.width * module.pitch_x / (module.height * module.pitch_y));
  style.setProperty("--off", look.off);
  style.setProperty("--on", look.on);
  style.setProperty("--outline", look.negative ? "#ffc53d" : "#c2006e");
  style.setProperty("--on-outline", look.negative ? "#241a00" : "#fff");
  style.setProperty("--unlit", look.negative ? 0.3 : 0.65); // Only the one needs its light.
}

class Glass {
  // onPoint gets the dot under the pointer, or null.
  constructor(canvas, onPoint) {
    this.canvas = canvas;
    new ResizeObserver(() => this.paintSoon()).observe(canvas);
    for (const type of ["pointermove", "pointerdown"])
      canvas.addEventListener(type, event => this.module && onPoint(this.dotAt(event)));
    canvas.addEventListener("pointerleave", event => {
      if (event.pointerType !== "touch")
        onPoint(null);
    });
  }

  dotAt({clientX, clientY}) {
    const {left, top, width, height} = this.canvas.getBoundingClientRect();
    const along = (share, dots) => Math.min(Math.max(Math.floor(share * dots), 0), dots - 1);

    return {x: along((clientX - left) / width, this.module.width),
            y: along((clientY - top) / height, this.module.height)};
  }

  // The data is that of a raw snapshot.
  show(module, data) {
    Object.assign(this, {module, dots: atob(data)});
    this.paintSoon();
  }

  paintSoon() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      if (this.dots)
        this.paint();
    });
  }

  // Every dot gets the same whole number of pixels, and the browser scales the result down.
  paint() {
    const {canvas, module, dots} = this;
    const stepX = Math.max(2, Math.ceil(canvas.clientWidth * devicePixelRatio / module.width));
    const stepY = Math.round(stepX * module.pitch_y / module.pitch_x);
    const width = stepX * module.dot_width / module.pitch_x;
    const height = stepY * module.dot_height / module.pitch_y;
    const stride = Math.ceil(module.width / 8);
    const context = canvas.getContext("2d");

    canvas.width = module.width * stepX;
    canvas.height = module.height * stepY;
    context.fillStyle = getComputedStyle(canvas).color;
    for (let y = 0; y < module.height; y++) {
      for (let x = 0; x < module.width; x++) {
        const on = dots.charCodeAt(y * stride + (x >> 3)) & 0x80 >> (x & 7);

        context.globalAlpha = on ? 1 : 0.06; // A dot that is off still shows faintly.
        context.fillRect(x * stepX, y * stepY, width, height);
      }
    }
  }
}
