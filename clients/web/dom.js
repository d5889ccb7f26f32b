// Whatever comes from the daemon or from a file goes into the page as textContent.
const $ = id => document.getElementById(id);

function fromTemplate(id) {
  return $(id).content.firstElementChild.cloneNode(true);
}

function say(element, text, mood) {
  if (element.textContent !== text)
    element.textContent = text;
  element.classList.toggle("good", mood === "good");
  element.classList.toggle("bad", mood === "bad");
}

function plural(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function joinFacts(...facts) {
  return facts.filter(Boolean).join(" · ");
}

// Gives the parent a child for each item. Children are kept, so that an update moves no focus.
function syncChildren(parent, items, make, update) {
  while (parent.children.length > items.length)
    parent.lastElementChild.remove();
  let child = parent.firstElementChild;

  for (const item of items) {
    child ??= parent.appendChild(make());
    update(child, item);
    child = child.nextElementSibling;
  }
}
