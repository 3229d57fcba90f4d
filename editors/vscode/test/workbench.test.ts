// Tests the packaged extension in real VS Code. The folder is untrusted throughout. The topics share one
// workbench, which is slow to start, and run in the order of these imports.

import "./workbench/session";
// The first topic needs a server that has not started, and the last one takes the bundled program away.
import "./workbench/certificates";
import "./workbench/editing";
import "./workbench/detection";
import "./workbench/staleness";
import "./workbench/claims";
import "./workbench/solving";
import "./workbench/generator";
import "./workbench/compressed";
import "./workbench/program";
