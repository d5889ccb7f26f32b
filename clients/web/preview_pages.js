// Shows a preview: a glass for each page, with the outlines of its widgets.
function describePoint(dot, widgets = []) {
  if (!dot)
    return "";
  const under = widgets.findLast(({x, y, w, h}) =>
    dot.x >= x && dot.x < x + w && dot.y >= y && dot.y < y + h);

  return joinFacts(`x ${dot.x}, y ${dot.y}`, under &&
    `${under.name ?? under.type}: ${under.w} × ${under.h} at ${under.x}, ${under.y}`);
}

function placeOutline(outline, {name, type, x, y, w, h}, {width, height}) {
  const share = (dots, whole) => `${100 * dots / whole}%`;

  Object.assign(outline.style, {left: share(x, width), top: share(y, height),
                                width: share(w, width), height: share(h, height)});
  outline.classList.toggle("unnamed", name === null);
  say(outline.firstElementChild, name ?? type);
}

function newPreviewPage() {
  const figure = fromTemplate("preview-page");

  figure.glass = new Glass(figure.querySelector("canvas"), dot =>
    say(figure.querySelector(".point"), describePoint(dot, figure.widgets)));
  return figure;
}

function showPreviewPages(pages, module) {
  syncChildren($("pages"), pages, newPreviewPage, (figure, each) => {
    const {screen, page, count, data, widgets} = each;

    figure.widgets = widgets;
    figure.glass.show(module, data);
    say(figure.querySelector(".screen"), screen);
    say(figure.querySelector(".page"), count > 1 ? `page ${page + 1} of ${count}` : "");
    syncChildren(figure.querySelector(".outlines"), widgets, () => fromTemplate("outline"),
                 (outline, widget) => placeOutline(outline, widget, module));
  });
}
