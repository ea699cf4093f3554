import { type Group, timeRatio } from "../case.ts";
import { longPolygon } from "../inputs.ts";
import { batch } from "../programs.ts";

const straight = batch(longPolygon("canal", 200_000)), winding = batch(longPolygon("meander", 200_000));

/** Long straight banks, on which a careless triangulation takes quadratic time. */
export const canal: Group = {
  targets: [timeRatio("Canal of 200,000 vertices: time over a meander's", straight, winding, 2)],
};
