// A drawing goes on a screen of its own, which expires, so that it spoils nobody's content.
function onOwnScreen(requests) {
  return [
    {cmd: "screen", name: "web", priority: 1000, ttl: 60},
    ...[{cmd: "clear"}, ...requests].map(({cmd, ...fields}) => ({cmd, screen: "web", ...fields})),
  ];
}

// Each is laid out from the reply to info, and so fits any module.
const REQUEST_EXAMPLES = {
  Notify: () => ({cmd: "notify", text: "Hello from the browser", seconds: 5}),

  Text: () => onOwnScreen([
    {cmd: "write", row: 0, text: "Hello, world", align: "center"},
    {cmd: "write", row: 1, text: "21.5 °C", align: "center", invert: true},
  ]),

  Shapes: ({width, height}) => onOwnScreen([
    {cmd: "rect", x: 0, y: 0, w: width, h: height, radius: 6},
    {cmd: "circle", x: width >> 2, y: height >> 1, r: Math.floor(height / 3), fill: true},
    {cmd: "polygon",
     points: [[width >> 1, height - 5], [width * 3 >> 2, 4], [width - 6, height - 5]]},
  ]),

  "QR code": ({height}) => onOwnScreen([
    {cmd: "qr", text: "glcdd"},
    {cmd: "text", x: height + 4, y: (height >> 1) - 4, text: "Scan me"},
  ]),

  Pattern: () => onOwnScreen([{cmd: "test"}]),

  Help: () => ({cmd: "help", command: "widget"}),
};

// One request to a line.
function spell(request) {
  if (!Array.isArray(request))
    return JSON.stringify(request);
  return `[\n${request.map(each => `  ${JSON.stringify(each)}`).join(",\n")}\n]`;
}

function titleOf(fileName) {
  return fileName[0].toUpperCase() + fileName.slice(1).replaceAll("-", " ");
}

// Each gives its text. The build makes LAYOUT_FILES from clients/examples/layouts/.
const EXAMPLES = [
  ...Object.entries(LAYOUT_FILES).map(([name, text]) =>
    ({title: titleOf(name), group: "layouts", text: () => text})),
  ...Object.entries(REQUEST_EXAMPLES).map(([title, make]) =>
    ({title, group: "requests", text: info => spell(make(info))})),
];
