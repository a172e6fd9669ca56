import { isSlow, testExhibits } from "./exhibits.ts";

testExhibits(isSlow);
