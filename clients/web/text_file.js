// Reads a file in any of the encodings that glcdctl takes.
const TEXT_FILE_MAX_MIB = 8;

// By the first four bytes, in hexadecimal: a byte-order mark, or else the zeroes of ASCII.
const WIDE_ENCODINGS = [
  [/^(fffe0000|(?!00)..000000)/, "utf-32le"],
  [/^(0000feff|000000(?!00))/, "utf-32be"],
  [/^(fffe|((?!00)..00){2})/, "utf-16le"],
  [/^(feff|(00(?!00)..){2})/, "utf-16be"],
];

function detectEncoding(bytes) {
  const start = Array.from(bytes.subarray(0, 4), byte => byte.toString(16).padStart(2, "0"));

  return WIDE_ENCODINGS.find(([pattern]) => pattern.test(start.join("")))?.[1] ?? "utf-8";
}

// Returns null if the bytes are not of that encoding. TextDecoder has no UTF-32.
function decodeStrictly(bytes, encoding) {
  const view = new DataView(bytes.buffer);

  try {
    if (!encoding.startsWith("utf-32"))
      return new TextDecoder(encoding, {fatal: true}).decode(bytes);
    return Array.from({length: Math.ceil(bytes.length / 4)}, (_, at) =>
      String.fromCodePoint(view.getUint32(4 * at, encoding.endsWith("le")))).join("");
  } catch {
    return null;
  }
}

// A legacy code page does no harm in a comment.
function decodeAroundComments(bytes) {
  const text = new TextDecoder().decode(bytes).replace(/\r\n?/g, "\n");
  const bad = blankComments(text).indexOf("\ufffd");

  if (bad >= 0 && !text.includes("\0"))
    throw new Error(`line ${lineAt(text, bad)} is not UTF-8; save the file as UTF-8`);
  return text;
}

// Throws an error that says what is wrong with the file.
async function readTextFile(file) {
  if (file.size > TEXT_FILE_MAX_MIB << 20)
    throw new Error(`it is over ${TEXT_FILE_MAX_MIB} MiB long; use glcdctl send`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = decodeStrictly(bytes, detectEncoding(bytes)) ?? decodeAroundComments(bytes);

  if (text.includes("\0"))
    throw new Error("it is neither text nor an image that this browser can read");
  return text.replace(/^\ufeff+/, "");
}
