"""Headless Chromium, and ways to work the web page in it."""
import base64
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import eventually

LIT_DOTS = """
    const [canvas, width, height] = arguments, lit = [];
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++)
        if (data[4 * (y * canvas.height / height * canvas.width + x * canvas.width / width) + 3]
            > 128)
          lit.push([x, y]);
    return lit;
"""

TYPE = """
    const box = document.getElementById("request");
    box.value = arguments[0];
    box.dispatchEvent(new Event("input"));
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
        self.await_picture(self["dots"], site.client.glass())

    def await_picture(self, canvas, picture):
        dots = picture.dots
        eventually(lambda: dots == set(map(tuple, self.browser.execute_script(
            LIT_DOTS, canvas, picture.width, picture.height))), f"the page to show {picture}")

    def await_preview(self):
        eventually(lambda: self["preview"].get_attribute("aria-busy") == "false", "the preview")

    def edit(self, text):
        self.browser.execute_script(TYPE, text)
        self.await_preview()

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)",
            selector)

    def click(self, label):
        path = f'//button[not(@hidden)][@aria-label="{label}" or text()="{label}"]'
        eventually(lambda: self.browser.find_elements(By.XPATH, path), label)[0].click()

    def act(self):
        return webdriver.ActionChains(self.browser, duration=0)

    def press(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)

    def tab_to(self, name):
        for _ in range(40):
            self.press(Keys.TAB)
            if self.browser.switch_to.active_element.accessible_name == name:
                return
        pytest.fail(f"the keyboard cannot reach {name}")

    def hand_over(self, how, name, kind, data):
        self.browser.execute_script(HAND_OVER, how, name, kind, base64.b64encode(data).decode())
