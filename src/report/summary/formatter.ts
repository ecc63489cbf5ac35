// The manual gives the path of this file in `dist`, so it stays here.
import SummaryFormatter = require("../../tools/report/summary/formatter");

export = SummaryFormatter;
