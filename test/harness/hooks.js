import { afterAll, afterEach, beforeEach } from "vitest";
import { closeBrowser, closeTestPages } from "./pages.js";
import { checkProblems, forgetProblems } from "./problems.js";
import { closeServer } from "./server.js";
import { closeStages } from "./stage.js";

beforeEach(forgetProblems);

afterEach(async () => {
  try {
    await closeStages();
  } finally {
    await closeTestPages();
  }
  checkProblems();
});

afterAll(async () => {
  await closeBrowser();
  await closeServer();
});
