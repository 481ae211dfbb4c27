// Starts each part of the page.

import { startActivity } from "./activity.js";
import { startEvidence } from "./evidence.js";
import { startFiles } from "./files.js";
import { startFindings } from "./findings.js";
import { startHistory } from "./history.js";
import { startMarkColumns } from "./mark-column.js";
import { startPeriod } from "./period.js";
import { startSelection } from "./selection.js";
import { startUses } from "./uses.js";
import { startZoneSwitch } from "./zone.js";

startZoneSwitch();
startPeriod();
startEvidence();
startMarkColumns();
startSelection();
startActivity();
startUses();
startHistory();
startFindings();
startFiles(); // last, since paper gets the files that the other tables have cited
