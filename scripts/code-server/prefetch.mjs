// Installs code-server in a process of its own, so that other work can go on meanwhile.
import { codeServerCommand } from "./install.mjs";

codeServerCommand();
