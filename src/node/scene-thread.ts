import { serveScenes } from "./serve-scenes";

serveScenes();
