// The six keys, by pointer and by keyboard. The daemon times nothing for a key that is sent in
// steps, so the hold and the repeats are made here.
const HOLD_MS = 700;
const REPEAT_MS = 125;
const REPEATING_KEYS = new Set(["up", "down"]);
const KEY_NAMES = new Map([
  ["ArrowUp", "up"], ["ArrowDown", "down"], ["ArrowLeft", "left"], ["ArrowRight", "right"],
  ["Enter", "enter"], ["Escape", "back"], ["Backspace", "back"],
]);

class Keypad {
  down = new Map(); // By what holds the key: a pointer's id, or the code of a keyboard's key.
  unsent = 0;
  sent = Promise.resolve();

  // act sends a request, and reports its failure.
  constructor(act) {
    this.act = act;
    for (const button of $("keys").children)
      this.listenTo(button);
    document.addEventListener("keydown", event => this.keyDown(event));
    document.addEventListener("keyup", event => this.release(event.code));
    for (const type of ["pointerup", "pointercancel"])
      document.addEventListener(type, event => this.release(event.pointerId));
    window.addEventListener("blur", () => [...this.down.keys()].forEach(by => this.release(by)));
  }

  listenTo(button) {
    button.addEventListener("pointerdown", event => {
      if (event.button === 0)
        this.press(event.pointerId, button.value);
    });
    // After a click, Enter is to be enter, and not that button again.
    button.addEventListener("mousedown", event => {
      event.preventDefault();
      $("glass").focus({preventScroll: true});
    });
    button.addEventListener("contextmenu", event => event.preventDefault()); // A long touch.
    // A screen reader clicks with no pointer.
    button.addEventListener("click", event => event.detail || this.send(button.value));
  }

  // Any other control keeps the keyboard to itself.
  keyOf({target, key, ctrlKey, altKey, metaKey, shiftKey}) {
    if (ctrlKey || altKey || metaKey || shiftKey || $("main").hidden)
      return undefined;
    if (target.parentElement === $("keys"))
      return key === "Enter" || key === " " ? target.value : KEY_NAMES.get(key);
    return target === document.body || target === $("glass") ? KEY_NAMES.get(key) : undefined;
  }

  keyDown(event) {
    const key = this.keyOf(event);

    if (!key)
      return;
    event.preventDefault();
    if (!event.repeat)
      this.press(event.code, key);
  }

  press(by, key) {
    const held = {key, button: $("keys").querySelector(`[value="${key}"]`)};

    this.release(by);
    this.down.set(by, held);
    held.button.classList.add("down");
    this.send(key, "press");
    held.timer = setTimeout(() => {
      this.send(key, "hold");
      // Repeats do not queue up, or they would go on after the release.
      if (REPEATING_KEYS.has(key))
        held.timer = setInterval(() => this.unsent || this.send(key, "press"), REPEAT_MS);
    }, HOLD_MS);
  }

  release(by) {
    const held = this.down.get(by);

    if (!held)
      return;
    this.down.delete(by);
    clearTimeout(held.timer);
    held.button.classList.remove("down");
    this.send(held.key, "release");
  }

  // One at a time: on two connections, a release could overtake its press.
  send(key, action) {
    this.unsent++;
    this.sent = this.sent.then(() => this.act({cmd: "key", key, action})).then(() => this.unsent--);
  }
}
