"""Writes docs/figures/explorer.png: the page for examples/germany.json, with Frankfurt failed.

    python3 scripts/make_screenshot.py build/pcycle

It needs what the tests of the page need, Chromium and Selenium, and also Pillow.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

ROOT = Path(__file__).resolve().parents[1]

options = webdriver.ChromeOptions()
for flag in ["headless=new", "no-sandbox", "hide-scrollbars"]:
    options.add_argument(flag)
with tempfile.TemporaryDirectory() as folder, webdriver.Chrome(options, Service("/usr/bin/chromedriver")) as browser:
    page = Path(folder) / "report.html"
    subprocess.run([sys.argv[1], "design", ROOT / "examples/germany.json", "--report", page], check=True)
    window = {"width": 1440, "height": 860, "deviceScaleFactor": 1.25, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", window)
    browser.get(page.as_uri())
    WebDriverWait(browser, 10).until_not(lambda _: browser.find_elements(By.CSS_SELECTOR, "[aria-busy]"))
    Select(browser.find_element(By.ID, "choose-node")).select_by_visible_text("Frankfurt")
    browser.execute_script("document.activeElement.blur()")
    picture = Image.open(io.BytesIO(browser.get_screenshot_as_png())).convert("RGB")
picture.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(
    ROOT / "docs/figures/explorer.png", optimize=True
)
