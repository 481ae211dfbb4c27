// Starts each part of the page.

import { startActivity } from "./activity/activity.js";
import { startPeriod } from "./activity/period.js";
import { startZoneSwitch } from "./activity/zone.js";
import { startHistory } from "./history/history.js";
import { startMarkColumns } from "./marks/mark-column.js";
import { startSelection } from "./marks/selection.js";
import { startEvidence } from "./tables/evidence.js";
import { startFiles } from "./tables/files.js";
import { startFindings } from "./tables/findings.js";
import { startUses } from "./tables/uses.js";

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
