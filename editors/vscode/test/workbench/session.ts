// Starts the workbench before the first test, and gives each test a window with no tabs.

import { after, afterEach, before } from "node:test";
import { code } from "./driver";

before(() =>
  code.start({
    "editor.semanticHighlighting.enabled": false,
    "files.watcherExclude": { "**/unwatched/**": true },
    // No verdict may depend on the speed of the machine.
    "tierce.timeBudget": 3600,
    "workbench.colorTheme": "Default Light Modern",
  }),
);

afterEach(() => code.tidy());

after(() => code.stop());
