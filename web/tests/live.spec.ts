import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { expect } from "@playwright/test";
import type { Locator, Page } from "@playwright/test";

import { enter, native, serving, SITE, test } from "./support.ts";

const LESSON = "/examples/course/1-identity-testing.html";

const editor = (block: Locator) => block.getByRole("textbox");
const output = (block: Locator) => block.locator(".alg-output");

const fence = (code: string, options = "") => `\`\`\`alg ${options}\n${code}\n\`\`\`\n`;
const NOTES = [
  fence('A = read("data/A.csv")', "hide-code"),
  fence("n = 2; print(random_int(0, 10^20))"),
  'A number drawn in the text: <span data-alg="random_int(0, 9)"></span>.\n',
  fence("1/0", "error"),
  fence("n = 1000", "skip"),
  fence("n = n + 1; print(det(A) * n, random_int(0, 10^20))"),
].join("\n");

/** Weaves the notes and opens them, with the site on another origin. */
async function withNotes(page: Page, use: (blocks: Locator) => Promise<void>): Promise<void> {
  const folder = test.info().outputPath();
  mkdirSync(join(folder, "data"), { recursive: true });
  writeFileSync(join(folder, "data/A.csv"), "1,2\n3,4\n");
  writeFileSync(join(folder, "notes.md"), NOTES);
  const open = async (site: string) => {
    const words = ["weave", "notes.md", "-o", "notes.html", "--live", site, "--seed", "7"];
    expect(native(words, folder).status).toBe(0);
    await serving(folder, async (notes) => {
      await page.goto(`${notes}/notes.html`);
      await use(page.locator(".alg-block:has(.alg-editor)"));
    });
  };
  await serving(SITE, open, { "Access-Control-Allow-Origin": "*" });
}

test("a student solves an exercise, and finds the answer again after a reload", async ({
  page,
}) => {
  await page.goto("/index.html");
  await page.getByRole("link", { name: "Course" }).click();
  await page.getByRole("link", { name: "Identity testing and matchings" }).click();
  const answer = page.locator('[data-alg-options~="skip"]').first();
  await enter(editor(answer), "check_1(x^4 - 1 over GF(5))");
  await expect(output(answer)).toContainText("it is not zero at 0");
  await enter(editor(answer), "check_1(x^6 - x^2 over GF(5))");
  await expect(output(answer)).toHaveText("correct");
  await page.reload();
  await expect(editor(answer)).toHaveText("check_1(x^6 - x^2 over GF(5))");
});

/** Runs each block of the open page, which must give again what was woven. */
async function runEachBlock(page: Page): Promise<void> {
  const blocks = page.locator('.alg-block:has(.alg-editor):not([data-alg-options~="skip"])');
  await expect(editor(blocks.first())).toBeVisible();
  for (const summary of await page.locator("summary").all()) await summary.click();
  for (const block of await blocks.all()) {
    const woven = await output(block).innerHTML();
    const mustFail = /\berror\b/.test((await block.getAttribute("data-alg-options")) ?? "");
    await block.getByRole("button", { name: "Run" }).click();
    await expect(block).toContainText(mustFail ? "Failed after" : "Done in");
    // An error names its block, and a saved file adds a link to itself.
    if (mustFail || (await output(block).getByRole("link").count()) > 0) continue;
    expect(await output(block).innerHTML()).toBe(woven);
  }
}

test("each block of a lesson gives again what was woven", async ({ page }) => {
  await page.goto(LESSON);
  await runEachBlock(page);
});

test("the tutorial can be followed in its page", async ({ page }) => {
  await page.goto("/index.html");
  await page.getByRole("link", { name: "Tutorial" }).click();
  await runEachBlock(page);
});

test("every link within the site leads to a file of it", () => {
  const files = readdirSync(SITE, { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".html"))) {
    const html = readFileSync(join(SITE, file), "utf8");
    const paths = [...html.matchAll(/ (?:href|src)="([^"#:]+)[#"]/g)].map(([, path = ""]) => path);
    const broken = paths.filter((path) => !existsSync(join(SITE, dirname(file), path)));
    expect.soft(broken, file).toEqual([]);
  }
});

test("a block runs in the document's scope, with its seed and its files", async ({ page }) => {
  await withNotes(page, async (blocks) => {
    const [first, last] = [blocks.first(), blocks.last()];
    const woven = await output(last).innerText();
    expect(woven).toMatch(/^-6 \d+/);
    await enter(editor(blocks.nth(2)), "n = 1000; print(n)");
    await expect(output(blocks.nth(2))).toHaveText("1000");
    for (const attempt of ["first", "second"]) {
      await enter(editor(last), `n = n + 1; print(det(A) * n, random_int(0, 10^20), "${attempt}")`);
      await expect(output(last)).toHaveText(`${woven.trim()} ${attempt}`);
    }

    await editor(first).fill("n = 4");
    await expect(output(last)).toHaveClass(/alg-stale/);
    await editor(last).press("Shift+Enter");
    await expect(output(last)).toContainText("-10 ");
    await editor(first).fill("n = nothing");
    await editor(last).press("Shift+Enter");
    await expect(output(last)).toContainText("This needs block 2, which fails.");
  });
});

test("after Stop the scope is as it was", async ({ page }) => {
  await withNotes(page, async (blocks) => {
    const last = blocks.last();
    const woven = await output(last).innerText();
    await enter(editor(last), 'n = 0; print("looping"); while true { }');
    await expect(output(last)).toHaveText("looping");
    await last.getByRole("button", { name: "Stop" }).click();
    await expect(output(last)).toContainText("Stopped.");
    await last.getByRole("button", { name: "Reset" }).click();
    await editor(last).press("Shift+Enter");
    await expect(last).toContainText("Done in");
    await expect(output(last)).toHaveText(woven);
  });
});

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("a lesson shows its code and its results", async ({ page }) => {
    await page.goto(LESSON);
    await expect(page.locator(".alg-code").first()).toContainText("pit(dream)");
    await expect(page.locator(".alg-output").first()).toContainText("witness checked");
    await expect(page.getByRole("button")).toHaveCount(0);
  });
});
