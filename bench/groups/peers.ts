import type { Group } from "../case.ts";
import { longPolygon } from "../inputs.ts";
import { baseline, batch, pygeoops, scipy } from "../programs.ts";

const river = longPolygon("meander", 100_000);

/** Other tools on the same river, each doing less of the job. */
export const peers: Group = { targets: [], beside: [batch(river), baseline(river), scipy(river), pygeoops(river)] };
