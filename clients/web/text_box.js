// A text area with line numbers and marked mistakes. Both are on a copy of its lines that lies
// behind it, and gives it its size: the box around the two is what scrolls.
class TextBox {
  marked = [];

  constructor(area, lines) {
    Object.assign(this, {area, lines});
    area.addEventListener("input", () => this.copyLines());
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.copyLines();
    this.area.parentElement.scrollTo(0, 0);
  }

  copyLines() {
    this.mark([]);
    syncChildren(this.lines, this.text.split("\n"), () => document.createElement("div"), say);
  }

  mark(mistakes) {
    for (const line of this.marked)
      line.replaceChildren(line.textContent);
    this.marked = mistakes.map(({start, end}) => {
      const before = this.text.slice(0, start).split("\n");
      const line = this.lines.children[before.length - 1], text = line.textContent;
      const from = before.at(-1).length, to = from + end - start;
      const mark = document.createElement("mark");

      mark.textContent = text.slice(from, to);
      line.replaceChildren(text.slice(0, from), mark, text.slice(to));
      return line;
    });
  }

  goTo({start}) {
    const line = this.lines.children[lineAt(this.text, start) - 1];

    this.area.focus({preventScroll: true});
    this.area.setSelectionRange(start, start);
    (line.querySelector("mark") ?? line).scrollIntoView({block: "nearest", inline: "nearest"});
  }
}
