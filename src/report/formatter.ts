// The manual gives the path of this file in `dist`, so it stays here.
import BookFormatter = require("../tools/report/formatter");

export = BookFormatter;
