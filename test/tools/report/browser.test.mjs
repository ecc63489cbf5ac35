import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { expect } from "chai";
import { HOSTILE, shopProject } from "../../helpers/book.mjs";
import { CHROMIUM, launchChromium } from "../../helpers/chromium.mjs";

const skip = !CHROMIUM && "Chromium was not found on the PATH or in CHROMIUM, so the browser tests were skipped";
const { project } = skip ? {} : await shopProject();

describe("the book in Chromium", { skip }, () => {
  let browser;
  before(async () => {
    browser = await launchChromium();
  });
  after(() => browser?.close());

  async function open(options = {}, prepare = () => {}) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(10_000);
    prepare(page);
    await page.goto(pathToFileURL(project.path("book.html")).href);
    return page;
  }

  const titles = (page) => page.locator(".scenario:visible h3").allTextContents();
  const unfold = (page) =>
    page.$$eval("details", (all) => {
      for (const details of all) details.open = true;
    });

  test("text stays text, and nothing is fetched or run, even without the page's security policy", async () => {
    for (const bypassCSP of [false, true]) {
      const events = [];
      const page = await open({ bypassCSP }, (opening) => {
        for (const name of ["request", "dialog", "pageerror", "console"]) opening.on(name, () => events.push(name));
      });
      await unfold(page);
      expect(events).to.eql(["request"]);
      expect(await page.locator("img, script, iframe").count()).to.equal(1);
      expect(await page.locator("#guide .fields").textContent()).to.include(HOSTILE);
      expect(await page.$$eval("a:not([href^='#'])", (links) => links.map(({ href }) => href))).to.eql([
        "https://example.com/help",
        "https://example.com/chart.png",
      ]);
    }
  });

  test("search finds fields, comments and endpoints, and combines with the failures switch", async () => {
    const page = await open();
    const found = async (words) => {
      await page.getByRole("searchbox").fill(words);
      return titles(page);
    };
    expect(await found("WAREHOUSE")).to.eql(["Read an order"]);
    expect(await found("get /invoices/{id}")).to.eql(["Read an invoice"]);
    expect(await found("zebra")).to.eql([]);
    expect(await page.locator("output").textContent()).to.equal("Nothing found");
    await page.getByLabel("Failures only").check();
    expect(await found("")).to.eql(["Read an invoice", "A refund"]);
    expect(await found("read")).to.eql(["Read an invoice"]);
  });

  test("a link reaches its target, even one that the search hides", async () => {
    const page = await open();
    await page.getByRole("searchbox").fill("warehouse");
    await page.locator("#causes").getByRole("link", { name: "A refund" }).click();
    expect(await page.locator(":focus:visible h3").textContent()).to.equal("A refund");
    const { y } = await page.locator(":focus").boundingBox();
    expect(y).to.be.within(0, page.viewportSize().height);
  });

  test("it reads with scripts off, and offers no dead controls", async () => {
    const page = await open({ javaScriptEnabled: false });
    expect(await titles(page)).to.have.length(8);
    expect(await page.getByRole("searchbox").count()).to.equal(0);
    await page.locator("#orders-read-an-order summary").first().click();
    expect(await page.locator(".scenario pre:visible", { hasText: "curl " }).count()).to.equal(1);
  });

  test("the keyboard alone can filter, and unfold a request", async () => {
    const page = await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", "Tab", "Space");
    expect(await titles(page)).to.have.length(2);
    await press("Tab", "Tab", "Tab");
    expect(await page.locator(":focus").textContent()).to.equal("Skip the contents");
    await press("Enter", "Tab", "Tab", "Enter");
    expect(await page.locator("main details[open]").textContent()).to.include("/invoices/7");
  });

  test("axe finds no fault, with and without a search", async () => {
    for (const viewport of [
      { width: 1280, height: 8000 },
      { width: 390, height: 8000 },
    ]) {
      const page = await open({ viewport, bypassCSP: true });
      await page.evaluate(axe.source);
      for (const words of ["", "name"]) {
        await page.getByRole("searchbox").fill(words);
        const { violations } = await page.evaluate(() => globalThis.axe.run());
        expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)).to.eql([]);
      }
    }
  });

  test("nothing is wider than a phone", async () => {
    const page = await open({ viewport: { width: 360, height: 8000 } });
    await unfold(page);
    const rightEdges = await page.$$eval("main :not(thead *)", (all) =>
      all.map((one) => one.getBoundingClientRect().right),
    );
    expect(Math.max(...rightEdges)).to.be.within(300, 360);
  });

  test("all text has a contrast of 4.5 or more, in light and in dark", async () => {
    const backgrounds = new Set();
    for (const colorScheme of ["light", "dark"]) {
      const page = await open({ colorScheme });
      const pairs = await page.$$eval("body *", (all) => {
        const behind = (element) => {
          const { backgroundColor } = getComputedStyle(element);
          return backgroundColor.startsWith("rgba") ? behind(element.parentElement) : backgroundColor;
        };
        return all.filter((one) => one.textContent).map((one) => [getComputedStyle(one).color, behind(one)]);
      });
      backgrounds.add(pairs[0][1]);
      for (const pair of pairs) {
        const [darker, lighter] = pair.map(luminance).sort((left, right) => left - right);
        expect((lighter + 0.05) / (darker + 0.05), pair.join(" on ")).to.be.at.least(4.5);
      }
    }
    expect(backgrounds.size).to.equal(2);
  });

  test("print has every scenario, dark on light, and no controls", async () => {
    const page = await open({ colorScheme: "dark" });
    await page.emulateMedia({ media: "print" });
    expect(await titles(page)).to.have.length(8);
    expect(await page.locator("search:visible, summary:visible").count()).to.equal(0);
    expect(luminance(await page.$eval("body", (body) => getComputedStyle(body).color))).to.be.below(0.1);
  });
});

/** As WCAG defines it. */
function luminance(colour) {
  const linear = (part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
  const [red, green, blue] = colour.match(/\d+/g).map((byte) => linear(byte / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
