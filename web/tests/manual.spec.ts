/** Every example prints the same in WebAssembly, where `usize` has 32 bits, as it does natively. */

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

import { expect, test } from "@playwright/test";

import { Core } from "../src/core.ts";
import { blocks } from "../src/markdown.ts";
import type { Files } from "../src/protocol.ts";
import { native, ROOT, SITE } from "./support.ts";

const module = new WebAssembly.Module(readFileSync(join(SITE, "alg.wasm")));
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const inFolder = (folder: string, end = "") =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(end))
    .map((name) => `${folder}/${name}`);
const DATA = [
  ...inFolder("examples/data"),
  ...inFolder("examples/certificates"),
  ...inFolder("examples", ".alg"),
];

/** Runs a script both ways, as if in this folder of a copy of the project. */
function compare(code: string, folder: string, mustFail: boolean, seed = "0"): void {
  const copy = test.info().outputPath();
  const cwd = join(copy, folder);
  mkdirSync(cwd, { recursive: true });
  const files: Files = new Map();
  for (const path of DATA) {
    cpSync(join(ROOT, path), join(copy, path));
    files.set(relative(folder, path), new Uint8Array(readFileSync(join(ROOT, path))));
  }
  writeFileSync(join(cwd, "page.alg"), code);
  const expected = native(["--seed", seed, "page.alg"], cwd);
  expect(expected.status, expected.stderr).toBe(mustFail ? 1 : 0);

  const core = new Core(module);
  core.files = files;
  core.answer({ kind: "begin", seed, limits: {}, incremental: false }, () => undefined);
  let printed = "";
  const written: Files = new Map();
  const { failure } = core.answer(
    { kind: "run", name: "page.alg", code, form: "plain" },
    (event) => {
      if (event.kind === "text") printed += `${event.text}\n`;
      if (event.kind === "file") written.set(event.path, event.bytes);
    },
  );
  expect.soft(printed, code.slice(0, 200)).toBe(expected.stdout);
  expect
    .soft(failure?.message)
    .toBe(mustFail ? /^error: (.*)/m.exec(expected.stderr)?.[1] : undefined);
  for (const [path, bytes] of written) {
    expect.soft(readFileSync(join(cwd, path)).equals(bytes), path).toBe(true);
  }
}

for (const page of [
  "README.md",
  ...inFolder("docs", ".md"),
  ...inFolder("docs/specification", ".md"),
  ...inFolder("examples/course", ".md"),
]) {
  const examples = blocks(read(page)).filter(
    ({ language, options }) => language === "alg" && !options.includes("skip"),
  );
  if (examples.length === 0) continue;
  test(page, () => {
    let script = "";
    for (const { code, options } of examples) {
      if (options.includes("error")) compare(script + code, dirname(page), true);
      else script += code;
    }
    compare(script, dirname(page), false);
  });
}

for (const topic of read("docs/reference.md").split(/^## /m).slice(1)) {
  const scripts = blocks(topic)
    .map(({ code }) =>
      [...code.matchAll(/^(?:alg|\.\.\.)> (.*\n)/gm)].map(([, line]) => line).join(""),
    )
    .filter((script) => script !== "");
  if (scripts.length === 0) continue;
  test(`the reference on ${topic.split("\n", 1).join("")}`, () => {
    for (const script of scripts) compare(script, "docs", false);
  });
}

for (const script of inFolder("examples", ".alg")) {
  test(script, () => compare(read(script), "examples", false));
}

test("the tour with a seed that needs 64 bits", () => {
  compare(read("examples/tour.alg"), "examples", false, "18446744073709551557");
});

// The module has kernels of its own. These primes are at the edges of their ranges.
test("products of matrices and of polynomials", () => {
  const code = `
    vars x, y, z
    for p in [2, 3, 2^31 - 1, 2^31 + 11, 2^52 - 47, 2^52 + 21, 2^63 - 25] {
      F = GF(p)
      for inner in [30, 512, 515] {
        print(random_matrix(23, inner, field = F) * random_matrix(inner, 19, field = F))
        largest = matrix([[-1 for j in 0..inner] for i in 0..9]) over F
        print(largest * transpose(largest))
      }
      print(det(random_matrix(150, 150, field = F)))
      print(((x + random_element(F))^600)(x = 5))
    }
    for bits in [8, 31, 32, 33, 58] {
      terms = [x^i * y^j * z^k for i in 0..4 for j in 0..4 for k in 0..4]
      drawn = fn() { sum([random_int(-2^bits, 2^bits) * term for term in terms]) }
      print(drawn() * drawn())
    }
    print(inverse(random_matrix(30, 30))[0, 0])`;
  compare(code, "docs", false);
});

test("every saved certificate gets the same verdict", () => {
  const core = new Core(module);
  const paths = inFolder("tests/saved", ".json");
  core.files = new Map(paths.map((path) => [path, new Uint8Array(readFileSync(join(ROOT, path)))]));
  for (const path of paths) {
    let printed = "";
    const { failure } = core.answer({ kind: "verify", path }, (event) => {
      if (event.kind === "text") printed += `${event.text}\n`;
    });
    const { stdout, status } = native(["verify", path]);
    expect.soft([printed, failure ? 1 : 0]).toEqual([stdout, status]);
  }
});
