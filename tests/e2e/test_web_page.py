"""The web page, in headless Chromium."""
import base64
import io
import os
import shutil

import pytest
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import eventually
from nginx import needs_nginx, proxy_for
from web_harness import TOKEN, Site, with_token

MODULES = ["nhd-19232wg-btmi", "cfag14432c", "st7920-128x64", "nhd-240128wg"]

LIT_DOTS = """
    const [width, height] = arguments, canvas = document.getElementById("dots"), lit = [];
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++)
        if (data[4 * (y * canvas.height / height * canvas.width + x * canvas.width / width) + 3]
            > 128)
          lit.push([x, y]);
    return lit;
"""

HAND_OVER = """
    const [how, name, type, data] = arguments, files = new DataTransfer();
    files.items.add(new File([Uint8Array.from(atob(data), c => c.charCodeAt())], name, {type}));
    document.body.dispatchEvent(
      how === "drop" ? new DragEvent(how, {dataTransfer: files, bubbles: true})
                     : new ClipboardEvent(how, {clipboardData: files, bubbles: true}));
"""


def open_browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert chromium and driver, "these tests need chromium and chromedriver on PATH"
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "disable-dev-shm-usage", "window-size=1100,900",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(driver), options=options)


class Page:
    def __init__(self, browser):
        self.browser = browser

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def open(self, site, state="Live"):
        self.browser.get(site.url)
        self.await_text("link", state)
        return site

    def await_text(self, name, text):
        eventually(lambda: text in self[name].text, f"{text} in {name}")

    def await_glass(self, site):
        glass = site.client.glass()
        eventually(lambda: glass.dots == set(map(tuple, self.browser.execute_script(
            LIT_DOTS, glass.width, glass.height))), "the page to show the glass")

    def press(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def tab_to(self, name):
        for _ in range(30):
            self.press(Keys.TAB)
            if self.browser.switch_to.active_element.accessible_name == name:
                return
        pytest.fail(f"the keyboard cannot reach {name}")

    def hand_over(self, how, name, kind, data):
        self.browser.execute_script(HAND_OVER, how, name, kind, base64.b64encode(data).decode())


@pytest.fixture(scope="module")
def browser():
    with open_browser() as opened:
        yield opened


@pytest.fixture
def page(browser):
    """No script may fail, and nothing may break the page's security policy."""
    yield Page(browser)
    browser.get("about:blank")
    assert not [entry for entry in browser.get_log("browser")
                if entry["level"] == "SEVERE" and entry["source"] != "network"]


def test_the_glass_and_the_counters_are_live(page, start):
    site = page.open(Site(start))
    for text in ("one", "two"):
        site.client.do("print", text=text)
        page.await_glass(site)
    assert page["glass"].value_of_css_property("background-color") == "rgba(31, 63, 208, 1)"
    for name in ("bus_writes", "writes_saved"):
        eventually(lambda: "".join(filter(str.isdigit, page[name].text))
                   == str(site.client.do("stats")[name]), name)
    assert page["health"].text == "Healthy"


def test_a_display_that_is_off_is_said_to_be(page, start):
    site = Site(start)
    site.client.do("display", on=False)
    page.open(site)
    page.await_text("off", "switched off")
    site.client.do("display", on=True)
    eventually(lambda: not page["off"].is_displayed(), "the notice to go")


def test_the_backlight_shows(page, start):
    site = page.open(Site(start))
    for lit in (False, True):
        site.client.do("display", backlight=lit)
        eventually(lambda: (page["glass"].value_of_css_property("filter") == "none") == lit,
                   "the backlight")


@pytest.mark.parametrize("module", MODULES)
def test_every_example_works(page, start, module):
    site = page.open(Site(start, "--module", module))
    buttons = page["examples"].find_elements(By.TAG_NAME, "button")
    assert buttons
    for button in buttons:
        page.browser.execute_script(
            "arguments[0].textContent = ''; arguments[1].click(); arguments[2].click()",
            page["reply"], button, page["send"])
        assert '"ok"' in eventually(lambda: page["reply"].text, "a reply"), button.text
    assert site.client.do("stats")["errors"] == 0


def test_names_and_errors_stay_text(page, start):
    site = page.open(Site(start))
    names = ["<img src=x onerror=alert(1)>", "</script><b>&amp;", "__proto__", "'\"${x}", "W" * 64]
    for name in names:
        site.client.do("screen", name=name)
    page.await_text("screens", names[-1])
    shown = page.browser.find_elements(By.CLASS_NAME, "name")
    assert [each.text for each in shown] == ["main", *names]
    page["request"].clear()
    page["request"].send_keys('{"cmd":"<b>x</b>"}', Keys.CONTROL, Keys.ENTER)
    page.await_text("reply", "<b>x</b>")
    assert not page.browser.find_elements(By.CSS_SELECTOR, "img, b")

    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": 320, "height": 640, "deviceScaleFactor": 2, "mobile": True})
    width = page.browser.execute_script("return document.documentElement.scrollWidth")
    page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width == 320


def test_the_keyboard_is_enough(page, start):
    site = page.open(Site(start))
    for name in ("Text", "Send"):
        page.tab_to(name)
        page.press(Keys.ENTER)
    page.await_text("screens", "web")
    assert "Hello" in site.client.glass().text[0]
    page.tab_to("Remove web")
    page.press(Keys.SPACE)
    eventually(lambda: not site.client.glass().dots, "the screen to go")


def test_the_page_asks_for_the_token(page, start, folder):
    site = page.open(Site(start, *with_token(folder)), "Locked")
    page.press("wröng ☃", Keys.ENTER)
    page.await_text("login-error", "wrong")
    assert not page["main"].is_displayed()
    page.press(TOKEN, Keys.ENTER)
    page.await_text("link", "Live")
    page.open(site)
    site.client.do("print", text="secret")
    page.await_glass(site)


@needs_nginx
@pytest.mark.parametrize("extra", ["", "proxy_set_header Host pi.fritz.box;"])
def test_the_page_works_behind_a_proxy_under_a_path(page, start, folder, extra):
    site = Site(start, *with_token(folder))
    with proxy_for(site, folder, extra) as url:
        site.url = url
        page.open(site, "Locked")
        page.press(TOKEN, Keys.ENTER)
        page.await_text("link", "Live")
        site.client.do("print", text="through nginx")
        page.await_glass(site)


def test_the_page_follows_a_restart_with_another_module(page, start):
    site = page.open(Site(start))
    site.daemon.stop()
    page.await_text("link", "Reconnecting")
    site = Site(start, "--module", "nhd-240128wg", port=site.port)
    site.client.do("print", text="back")
    page.await_text("link", "Live")
    page.await_glass(site)


@pytest.mark.parametrize("how, kind", [("drop", "jpeg"), ("paste", "gif"), ("pick", "bmp")])
def test_a_large_image_is_fitted_to_the_glass(page, start, folder, how, kind):
    site = page.open(Site(start))
    image, file = Image.new("L", (4800, 800)), io.BytesIO()
    image.paste(255, (0, 0, 2400, 800))
    image.save(file, kind)
    if how == "pick":
        (folder / "picture").write_bytes(file.getvalue())
        page["file"].send_keys(str(folder / "picture"))
    else:
        page.hand_over(how, "picture", f"image/{kind}", file.getvalue())
    page.await_text("image-note", "picture is on")
    glass = site.client.glass()
    assert glass[2, 2] == glass[90, 29] != glass[100, 2] == glass[189, 29]


def test_svg_is_an_image_and_text_is_not(page, start):
    site = page.open(Site(start))
    page.hand_over("drop", "<b>notes", "text/plain", b"hello")
    page.await_text("image-note", "<b>notes is not an image")
    page.hand_over("drop", "logo", "image/svg+xml",
                   b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">'
                   b'<path d="M0 0h1v1H0z"/><path fill="#fff" d="M1 0h1v1H1z"/></svg>')
    page.await_text("image-note", "logo is on")
    assert site.client.glass().dots
