// Writes the report that all tests share.

import { mkdirSync } from "node:fs";
import { FOLDER, MARKS, entoptic, writeJob } from "./job.js";

mkdirSync(FOLDER, { recursive: true });
writeJob("job.entoptic", { marks: MARKS });
entoptic("report", "job.entoptic", "-o", "job.html");
