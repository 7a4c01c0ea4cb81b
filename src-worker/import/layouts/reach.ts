// How much of a table is searched for its headers. These bound the work on a huge file, and lie well past any real header.

/** Title lines and header lines together. */
export const HEADER_LINES = 12;
/** The cells of one line that are tried as headers. */
export const HEADER_CELLS = 100;
/** A longer cell is prose, and is not tried as a quote's name such as "25 Delta Risk Reversal". */
export const LONGEST_QUOTE_NAME = 40;
/** The same for a name that also has a pair or a tenor, such as "EURUSD25R1M Curncy". */
export const LONGEST_INSTRUMENT = 60;
