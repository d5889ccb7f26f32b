// A file of requests, as glcdctl send reads it. JSON.parse would not do: it gives no places, and
// loses how a number was spelt, which the daemon shows.
//
// A node has its text, and its start and end in the file. An array has items, an object has members
// (each with key, node, text, start and end), and anything else has a value.
const SPACE = /[ \t\n\r]*/y;
const SPACE_OR_MARKS = /[ \t\n\r\ufeff]*/y; // Files that were joined have marks in their middle.
const OPEN_STRING = /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u(?!0000)[0-9a-fA-F]{4})[^"\\\0-\x1f]*)*/y;
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)(?![\w.])/y;
const WORD = /[\w.+-]{1,20}|./suy;
const DEEPEST = 64; // Guards the stack. The daemon's own limit is lower.

// What is wrong, and with which span of the file.
class Mistake extends Error {
  constructor(message, {start, end}) {
    super(message);
    Object.assign(this, {start, end});
  }
}

// Everything else keeps its place.
function blankComments(text) {
  return text.split("\n").map(line =>
    /^[ \t\ufeff]*(#|\/\/)/.test(line) ? " ".repeat(line.length) : line).join("\n");
}

function lineAt(text, offset) {
  return text.slice(0, offset).split("\n").length;
}

class Parser {
  at = 0;

  constructor(text) {
    this.text = blankComments(text);
  }

  match(pattern) {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];

    this.at += found?.length ?? 0;
    return found;
  }

  // Moves to the next token, and gives its first character.
  peek() {
    this.match(SPACE);
    return this.text[this.at];
  }

  take(character) {
    return this.peek() === character && ++this.at;
  }

  span(start) {
    return {start, end: this.at, text: this.text.slice(start, this.at)};
  }

  expected(what) {
    const start = this.at, found = this.match(WORD);

    if (found)
      return new Mistake(`expected ${what}, not ${found === '"' ? "a string" : `"${found}"`}`,
                         this.span(start));
    const end = this.text.trimEnd().length;

    return new Mistake(`the text ends too soon; expected ${what}`, {start: end - 1, end});
  }

  string() {
    const start = this.at;

    this.match(OPEN_STRING);
    const next = this.text[this.at++] ?? "\n";

    if (next === '"')
      return JSON.parse(this.text.slice(start, this.at));
    if (next === "\n")
      throw new Mistake('the string has no closing "', this.span(start));
    throw new Mistake(next === "\\" ? "the string has a bad escape; write a backslash as \\\\"
                                    : "the string has a raw control character; write a tab as \\t",
                      this.span(this.at - 1));
  }

  member(depth) {
    if (this.peek() !== '"')
      throw this.expected("a field's name in double quotes");
    const start = this.at, key = this.string();

    if (!this.take(":"))
      throw this.expected('":"');
    return {key, node: this.node(depth), ...this.span(start)};
  }

  list(closer, readOne) {
    const list = [];

    if (this.take(closer))
      return list;
    do
      list.push(readOne());
    while (this.take(","));
    if (!this.take(closer))
      throw this.expected(`"," or "${closer}"`);
    return list;
  }

  node(depth) {
    const first = this.peek(), start = this.at;

    if (depth > DEEPEST)
      throw new Mistake("the brackets are nested too deeply", {start, end: start + 1});
    if (this.take("{"))
      return {members: this.list("}", () => this.member(depth + 1)), ...this.span(start)};
    if (this.take("["))
      return {items: this.list("]", () => this.node(depth + 1)), ...this.span(start)};
    if (first === '"')
      return {value: this.string(), ...this.span(start)};
    const literal = this.match(LITERAL);

    if (!literal)
      throw this.expected("a value");
    return {value: JSON.parse(literal), ...this.span(start)};
  }

  *messages() {
    for (this.match(SPACE_OR_MARKS); this.at < this.text.length; this.match(SPACE_OR_MARKS)) {
      if (!"{[".includes(this.peek()))
        throw this.expected('a request, such as {"cmd":"ping"}');
      yield this.node(0);
    }
  }
}

// Gives the node of each request or batch, or throws a Mistake.
function parseScript(text) {
  return [...new Parser(text).messages()];
}

function memberOf(node, key) {
  return node.members?.find(member => member.key === key);
}

function fieldOf(node, key) {
  return memberOf(node, key)?.node.value;
}

// Those of a batch; any other message is its own.
function requestsOf(message) {
  const batch = fieldOf(message, "cmd") === "batch" && memberOf(message, "commands")?.node;

  return message.items ?? batch?.items ?? [message];
}

// Follows a path such as rows[1].columns[0].font as far as it goes.
function spanOfField(request, path = "") {
  let node = request, span = request;

  for (const [step, index] of path.matchAll(/\[(\d+)\]|[^.[]+/g)) {
    const found = index ? node.items?.[index] : memberOf(node, step);

    if (!found)
      break;
    span = found;
    node = found.node ?? found;
  }
  return span;
}
