// Links, reload and Back. Each browser restores scrolling in its own way. Playwright cannot drive a stock Firefox, and Puppeteer can.
import { after, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import puppeteer from "puppeteer-core";
import { largeProject } from "../../helpers/book.mjs";
import { CHROMIUM, FIREFOX } from "../../helpers/chromium.mjs";

const BOOK = pathToFileURL((await largeProject()).path("book.html")).href;
const SIZES = { "a desk": { width: 1280, height: 800 }, "a phone": { width: 390, height: 700 } };
const BROWSERS = {
  Chromium: { browser: "chrome", executablePath: CHROMIUM, args: ["--no-sandbox"] },
  Firefox: { browser: "firefox", executablePath: FIREFOX },
};

/** Tries a check until it holds, since a page takes a few frames to settle. */
async function soon(check) {
  for (let tries = 100; tries > 0; tries--) {
    try {
      return await check();
    } catch {
      await sleep(100);
    }
  }
  return check();
}

for (const [name, options] of Object.entries(BROWSERS))
  describe(`the book in ${name}`, { skip: !options.executablePath && `${name} was not found` }, () => {
    let browser;
    before(async () => {
      browser = await puppeteer.launch(options);
    });
    after(() => browser?.close());

    for (const [size, viewport] of Object.entries(SIZES)) {
      const tryOut = (title, address, steps) =>
        test(`${title}, on ${size}`, async () => {
          const page = await browser.newPage();
          await page.setViewport(viewport);
          await page.goto(BOOK + address);
          const topOf = (selector) => page.$eval(selector, (element) => element.getBoundingClientRect().top);
          const textOf = (selector) => page.$eval(selector, (element) => element.value ?? element.textContent);
          const isAtTop = (selector) => soon(async () => expect(await topOf(selector)).to.be.within(40, 140));
          await steps({ page, topOf, textOf, isAtTop });
          await page.close();
        });

      tryOut("a link reaches its promise, and so does a reload", "#thing-41-read-it", async ({ page, isAtTop }) => {
        await isAtTop("#thing-41-read-it");
        await sleep(400);
        await page.reload();
        await isAtTop("#thing-41-read-it");
      });

      tryOut(
        "a search shows its first result, and outlasts a link and a reload",
        "#thing-41-read-it",
        async ({ page, textOf, isAtTop }) => {
          await page.type("[type=search]", "email");
          await isAtTop("#_results");
          await page.$eval("#thing-45-read-it h3 a", (link) => link.click());
          await isAtTop("#thing-45-read-it");
          await page.reload();
          await isAtTop("#thing-45-read-it");
          expect(await textOf("[type=search]")).to.equal("email");
        },
      );

      tryOut(
        "Back and Forward keep the place, the filter and the focus",
        "#thing-35-read-it&failures",
        async ({ page, topOf, isAtTop }) => {
          const link = "#thing-35-read-it a[href='#shape-order']";
          await isAtTop("#thing-35-read-it");
          await page.keyboard.press("Shift");
          await page.$eval(link, (element) => element.scrollIntoView({ block: "center" }));
          await sleep(400);
          const top = await topOf(link);
          await page.click(link);
          await soon(async () => expect(await topOf("#shape-order")).to.be.within(40, 500));
          await page.evaluate(() => history.back());
          await soon(async () => expect(await topOf(link)).to.be.closeTo(top, 3));
          expect(await page.$eval(link, (element) => element === document.activeElement)).to.equal(true);
          expect(await page.$eval("[type=checkbox]", (box) => box.checked)).to.equal(true);
          await page.evaluate(() => history.forward());
          await soon(async () => expect(await topOf("#shape-order")).to.be.within(40, 500));
        },
      );

      tryOut("a new address wins over a search", "#&search=email", async ({ page, isAtTop }) => {
        for (const hash of ["#thing-31-read-it&search=email", "#thing-12-ping-it"]) {
          await page.evaluate((hash) => location.assign(hash), hash);
          await isAtTop(hash.split("&")[0]);
        }
      });

      tryOut("a link to what is gone names the nearest", "#thing-41-reed-it", async ({ page, textOf, isAtTop }) => {
        await isAtTop("#_results");
        expect(await textOf("#_results")).to.include("no longer in the book");
        expect(await page.$eval("#_results a", ({ hash }) => hash)).to.equal("#thing-41-read-it");
      });

      tryOut(
        "the search is on the first screen, and only a desk's contents scroll by themselves",
        "",
        async ({ page, topOf }) => {
          expect(await topOf("[type=search]")).to.be.within(0, 40);
          await page.$eval("nav details", (details) => details.toggleAttribute("open", true));
          expect(await page.$eval("nav", (nav) => nav.scrollHeight > nav.clientHeight)).to.equal(size === "a desk");
        },
      );

      if (size === "a desk")
        tryOut(
          "a search looks through shapes, and tells what each endpoint does with a field",
          "",
          async ({ page, textOf }) => {
            const found = async (words) => {
              await page.evaluate((words) => location.assign(`#&search=${words}`), words);
              await soon(async () => expect(await textOf("[type=search]")).to.equal(words));
              return page.$$eval("#_results li", (items) => items.map(({ textContent }) => textContent));
            };
            const lines = await found("E-mails");
            expect(lines.filter((line) => /^GET .* returns email \(in Customer\)$/.test(line))).to.have.length(12);
            expect(lines).to.include.members([
              "POST /letters is sent email",
              "GET /profile never returns email",
              "Customer",
            ]);
            await soon(async () => expect(await textOf("#_results mark")).to.equal("email"));
            expect(await found("postcode")).to.include("GET /things5 returns post-code (in Customer)");
            expect(await found("zebra")).to.eql([]);
            expect(await textOf("#_results")).to.equal("Nothing in this book matches “zebra”.");
          },
        );
    }
  });
