// The lists of notifications and screens. act sends a request, and reports its failure.

// With no request, the button is hidden. The focus does not stay on one whose meaning changes.
function offer(button, subject, request, act) {
  const label = `${button.textContent} ${subject}`;
  const moveFocus = () => $("screens-title").focus({preventScroll: true});

  if (button === document.activeElement && (!request || label !== button.ariaLabel))
    moveFocus();
  Object.assign(button, {hidden: !request, ariaLabel: label});
  button.onclick = () => {
    moveFocus();
    act(request);
  };
}

function showScreen(row, screen, visible, act) {
  const {name, priority, widgets, ttl, transient, hidden, empty} = screen;

  row.setAttribute("aria-current", name === visible);
  say(row.querySelector(".name"), name);
  say(row.querySelector(".facts"),
      joinFacts(`priority ${priority}`, widgets && plural(widgets, "widget"), ttl && `ttl ${ttl} s`,
                transient && "transient", hidden && "hidden", empty && "empty"));
  offer(row.querySelector(".show"), name,
        name !== visible && !empty && !hidden && {cmd: "show", name}, act);
  offer(row.querySelector(".remove"), name,
        name !== "main" && {cmd: "screen", name, remove: true}, act);
}

// One that has no name can be dismissed only while it shows.
function showNotification(row, {text, name, priority, hold}, isShowing, act) {
  row.setAttribute("aria-current", isShowing);
  say(row.querySelector(".name"), text);
  say(row.querySelector(".facts"),
      joinFacts("notification", name, `priority ${priority}`, hold && "held"));
  offer(row.querySelector("button"), text,
        name ? {cmd: "dismiss", name} : isShowing && {cmd: "dismiss"}, act);
}

function showScreens({visible, screens, notifications}, act) {
  syncChildren($("notifications"), notifications, () => fromTemplate("notification"),
               (row, each) => showNotification(row, each, each === notifications[0], act));
  syncChildren($("screens"), screens, () => fromTemplate("screen"),
               (row, screen) => showScreen(row, screen, !notifications.length && visible, act));
}
