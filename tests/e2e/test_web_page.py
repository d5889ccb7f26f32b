"""The web page, in headless Chromium."""
import io
import json

import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

from browser import Page, open_browser
from harness import ROOT, eventually
from nginx import needs_nginx, proxy_for
from web_harness import TOKEN, WATCH, Site, await_event, events, with_token

LAYOUTS = ROOT / "clients" / "examples" / "layouts"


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


def test_the_display_is_switched_and_said_to_be_off(page, start):
    site = Site(start)
    site.client.do("display", on=False)
    page.open(site)
    page.await_text("off", "switched off")
    page.edit('{"cmd":"rect","x":3,"y":4,"w":9,"h":9}')
    site.client.do("rect", x=3, y=4, w=9, h=9)
    page.await_picture(page.find("#pages canvas")[0], site.client.model(layer="graphics"))
    page.click("Switch on")
    eventually(lambda: not page["off"].is_displayed(), "the notice to go")
    page.click("Switch off")
    eventually(lambda: not site.client.do("display")["on"], "the display to go off")


def test_the_backlight_shows(page, start):
    site = page.open(Site(start))
    filters = set()
    for fields, text in [({"backlight": False}, "Backlight off"),
                         ({"backlight": True}, "Backlight 100%"),
                         ({"brightness": 60}, "Backlight 60%"),
                         ({"idle": 0.1, "idle_brightness": 5}, "asleep (5%)")]:
        site.client.do("display", **fields)
        page.await_text("light", text)
        filters.add(page["glass"].value_of_css_property("filter"))
    assert len(filters) == 4 and "none" in filters


@pytest.mark.parametrize("module", ["cfag14432c", "nhd-240128wg"])
def test_every_example_works(page, start, module):
    site = page.open(Site(start, "--module", module))
    texts = []
    for button in page.find("#examples button"):
        page.browser.execute_script("arguments[0].click(); arguments[1].click()",
                                    button, page["send"])
        assert '"ok"' in eventually(lambda: page["reply"].text, "a reply"), button.text
        texts.append(page["request"].get_property("value"))
        page.await_preview()
    assert set(texts[:5]) == {path.read_text() for path in LAYOUTS.glob("*.json")}
    assert site.client.do("stats")["errors"] == 0


def test_the_preview_has_every_page_with_its_outlines(page, start):
    site = page.open(Site(start))
    text = """{"cmd":"layout","screen":"tall","rows":[{"name":"spelt","value":1.50,"size":32},
              {"name":"a","value":"A","size":32},{"type":"bar","value":30,"size":32}]}
              {"cmd":"batch","screen":"other","commands":[{"cmd":"print","text":"grid"}]}"""
    page.edit(text)
    assert page.texts(".outlines li") == ["spelt", "a", "bar"]
    assert page.texts("figcaption .screen") == ["tall"] * 3 + ["other"]
    canvases = page.find("#pages canvas")
    page.act().move_to_element_with_offset(canvases[1], 1, 1).perform()
    assert page.texts("figcaption .point")[1] == "x 96, y 16 · a: 192 × 32 at 0, 0"
    assert page.find(".outlines li")[1].rect == pytest.approx(canvases[1].rect, abs=1)

    page.click("Send")
    page.await_text("outcome", "Sent")
    for number in range(3):
        page.await_picture(canvases[number], site.client.model(screen="tall", page=number))
    page.await_picture(canvases[3], site.client.model(screen="other"))

    most = site.client.do("info")["limits"]["layout_pages"]
    page.edit(json.dumps({"cmd": "layout", "rows": [{"size": 32}] * most}))
    assert page.texts("figcaption .page")[-1] == f"page {most} of {most}"


@pytest.mark.parametrize("has_splash", [False, True])
def test_a_preview_disturbs_nothing(page, start, folder, has_splash):
    site = Site(start, "--state-dir", folder / "state", "--refresh", 0, "--splash", "yes")
    client, subscriber = site.client, site.daemon.connect()
    if not has_splash:
        client.do("screen", name="real", ttl=600)
        client.do("layout", screen="real", rows=[{"name": "w", "value": "mine"}])
    client.do("display", idle=0.1)
    eventually(lambda: client.do("display")["asleep"], "the backlight to sleep")

    def observe():
        client.do("save")
        return [client.glass(), client.do("stats")["bus_writes"], client.do("screens"),
                client.do("display"), [path.read_bytes() for path in (folder / "state").iterdir()]]

    before = observe()
    subscriber.do("subscribe")
    stream = events(site.connect(WATCH))
    frame = await_event(stream, "frame")
    page.open(site)
    page.edit("\n".join(map(json.dumps, [
        {"cmd": "set", "screen": "real", "values": {"w": "theirs"}},
        {"cmd": "screen", "name": "real", "remove": True},
        {"cmd": "screen", "name": "real", "priority": 9},
        {"cmd": "batch", "screen": "real", "commands": [
            {"cmd": "clear"}, {"cmd": "test"}, {"cmd": "print", "text": "x"},
            {"cmd": "clear", "w": 9}, {"cmd": "print", "screen": "new", "text": "y"}]},
        [{"cmd": "print", "text": "z"}, {"cmd": "notify", "text": "n"}, {"cmd": "sync"}],
        {"cmd": "display", "invert": True}, {"cmd": "glyph", "char": "m", "rows": ["#"]},
        {"cmd": "key", "key": "down"}, {"cmd": "show", "step": 1}, {"cmd": "refresh"}])))
    assert page.texts("figcaption .screen") == ["real", "new", "main"]
    assert "notify, sync, display, glyph, key, show, refresh" in page["preview-note"].text
    assert observe() == before
    assert subscriber.ask({"cmd": "ping"}) == {"ok": True}
    client.do("display", on=False)
    assert frame["on"] and not await_event(stream, "frame")["on"]


def test_an_error_is_marked_at_its_line(page, start):
    page.open(Site(start))
    for text, marked, words in [
            ('{"cmd":"layout","rows":[{},{"columns":[{\n"font":"smal"}]}]}', '"font":"smal"',
             "rows[1].columns[0]"),
            ('[{"cmd":"ping"},\n{"cmd":"pixel","x":1,"y":"low"}]', '"y":"low"', "whole number"),
            ('{"cmd":"ping"}\n{"cmd":"widgit"}', '"cmd":"widgit"', 'did you mean "widget"'),
            ('{"cmd":"print","text":"a",\n"screen":[]}', '"screen":[]', "screen is"),
            ('{"cmd":"layout","screen":"s","rows":[{"name":"a"}]}\n'
             '{"cmd":"set","screen":"s","values":{"b":1}}', '"values":{"b":1}', '"s"'),
            ('{"cmd":"print"\n"text":"a"}', '"', 'expected "," or "}"'),
            ('{"cmd":"print",\n"text":"a}', '"a}', "no closing"),
            ('{"cmd":"layout",\n"rows":[\n\n', "[", "ends too soon"),
            ('\n{"cmd":"widget","name":"w","type":"bar","x":190,"y":0,"w":9,"h":9}', None,
             "leaves the glass")]:
        page.edit("# a comment\n" + text)
        assert page.texts("#mistakes button") == ["Line 3"], text
        assert page.texts("mark") == [marked or text.strip()]
        assert words in page["mistakes"].text
    page.click("Line 3")
    assert page["request"].get_property("selectionStart") == len("# a comment\n\n")
    page.edit("")
    assert not page.find("mark, #mistakes li")


def test_requests_after_a_bad_one_are_still_sent(page, start):
    site = page.open(Site(start))
    page.edit('{"cmd":"batch","commands":[{"cmd":"print","text":"no"},\n{"cmd":"notify"}]}\n'
              '{"cmd":"print","text":"yes","quiet":true}')
    page.click("Send")
    page.await_text("outcome", "1 of 2")
    assert page.texts("#mistakes button") == ["Line 2"]
    assert site.client.glass().text == ["yes", ""]


def test_any_file_that_send_takes_is_taken(page, start, folder):
    site = page.open(Site(start))
    script = ('# Größe\r\n{"cmd":"clear"}{"cmd":"print",\r\n  // why\r\n"text":"%s"}\r\n'
              '\ufeff[{"cmd":"print","text":"# é"}]')
    files = {name: (script % name).encode(name) for name in
             ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-be")}
    files["comment"] = (script % "comment").encode().replace("ö".encode(), b"\xf6")
    for (name, data), how in zip(files.items(), ["drop", "paste", "pick"] * 2):
        if how == "pick":
            (folder / name).write_bytes(data)
            page["file"].send_keys(str(folder / name))
        else:
            page.hand_over(how, name, "", data)
        page.await_text("outcome", f"Opened {name}.")
        page.click("Send")
        page.await_text("outcome", "Sent")
        assert site.client.glass().text == [name, "# é"]
    page.hand_over("drop", "<b>old", "", b'#\n{"cmd":"print","text":"\xe9"}')
    page.await_text("outcome", "<b>old: line 2 is not UTF-8")


def test_what_was_typed_is_kept_and_downloads_as_a_start_up_file(page, start, folder):
    site = page.open(Site(start))
    page.edit('// Mine\n{"cmd":"layout","rows":[{"value":"Größe"}]}')
    page.open(site)
    page.click("Monitor")
    page.click("Back to my text")
    page.await_preview()
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                 {"behavior": "allow", "downloadPath": str(folder)})
    page.click("Download start-up file")
    file = folder / "startup.json"
    eventually(lambda: file.exists() and file.read_text().startswith("// Mine"), "the download")
    page.await_picture(page.find("#pages canvas")[0], start("--startup", file).client.glass())


def test_a_screen_is_shown_and_a_notification_dismissed(page, start):
    site = page.open(Site(start))
    for name in ("one", "two"):
        site.client.do("screen", name=name, duration=600)
        site.client.do("print", screen=name, text=name)
    site.client.do("notify", text="first", hold=True, priority=1)
    site.client.do("notify", text="second", name="n", hold=True)
    page.click("Dismiss second")
    eventually(lambda: page.texts("#notifications .name") == ["first"], "the second to go")
    page.click("Dismiss first")
    eventually(lambda: not page.find("#notifications li"), "the first to go")
    page.click("Show two")
    eventually(lambda: site.client.glass().text[0] == "two", "the screen to show")


def test_keys_are_pressed_held_and_released(page, start):
    site = page.open(Site(start))
    subscriber = site.daemon.connect()
    subscriber.do("subscribe")

    def stroke():
        event = subscriber.reply()
        return event["key"], event["action"]

    page["request"].send_keys(Keys.UP, Keys.ENTER, Keys.ESCAPE)
    page.click("Left")
    page.act().send_keys(Keys.ENTER, Keys.ESCAPE, Keys.RIGHT).perform()
    for key in ("left", "enter", "back", "right"):
        assert [stroke(), stroke()] == [(key, "press"), (key, "release")]

    page.act().key_down(Keys.ENTER).perform()
    assert [stroke(), stroke()] == [("enter", "press"), ("enter", "hold")]
    page.act().key_up(Keys.ENTER).perform()
    assert stroke() == ("enter", "release")

    page.act().click_and_hold(page.find("[value=down]")[0]).perform()
    assert [stroke()[1] for _ in range(3)] == ["press", "hold", "press"]
    page.act().move_to_element(page["glass"]).release().perform()
    eventually(lambda: stroke() == ("down", "release"), "the release")


def test_names_and_errors_stay_text(page, start):
    site = page.open(Site(start))
    names = ["<img src=x onerror=alert(1)>", "</script><b>&amp;", "__proto__", "'\"${x}", "W" * 64]
    for name in names:
        site.client.do("screen", name=name)
    page.await_text("screens", names[-1])
    assert page.texts(".name") == ["main", *names]
    site.client.do("notify", text=names[0] * 9, name=names[1], hold=True)
    page.await_text("notifications", names[1])
    page.edit(json.dumps({"cmd": "layout", "screen": names[-1],
                          "columns": [{"name": name} for name in names]}))
    assert page.texts(".outlines li") == names
    page["request"].clear()
    page["request"].send_keys('{"cmd":"<b>x</b>"}', Keys.CONTROL, Keys.ENTER)
    page.await_text("outcome", "0 of 1")
    assert "<b>x</b>" in page["mistakes"].text and not page.find("img, b")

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
    page.open(site)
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
        page.edit('{"cmd":"print","text":"through nginx"}')
        page.click("Send")
        page.await_text("outcome", "Sent")
        page.await_glass(site)
        page.await_picture(page.find("#pages canvas")[0], site.client.glass())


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
    page.await_text("note", "picture is on")
    glass = site.client.glass()
    assert glass[2, 2] == glass[90, 29] != glass[100, 2] == glass[189, 29]


def test_svg_is_an_image_and_junk_is_not(page, start):
    site = page.open(Site(start))
    page.hand_over("drop", "<b>notes", "image/png", b"hello")
    page.await_text("note", "<b>notes: it is not an image")
    page.hand_over("drop", "logo", "image/svg+xml",
                   b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">'
                   b'<path d="M0 0h1v1H0z"/><path fill="#fff" d="M1 0h1v1H1z"/></svg>')
    page.await_text("note", "logo is on")
    assert site.client.glass().dots
