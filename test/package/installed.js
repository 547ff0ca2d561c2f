import { afterAll, beforeAll, inject } from "vitest";
import { Application } from "./application.js";
import { models } from "./models.js";

/** An application for the tests of this file, with the packed package installed and the models in `public/`. */
export function withPackage() {
  const app = new Application();
  beforeAll(async () => {
    await app.install("--offline", inject("tarball"));
    app.write(Object.fromEntries(Object.entries(models).map(([name, content]) => [`public/${name}`, content])));
  });
  afterAll(() => app.remove());
  return app;
}
