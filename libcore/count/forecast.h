/* How long the counts of a table will be, told before anything large is allocated. */
#ifndef CG_COUNT_FORECAST_H
#define CG_COUNT_FORECAST_H

#include "count/exact.h"

/* An upper bound on the bits of n! if the class is labelled, and otherwise 0. */
double cg_label_bits(const cg_spec *spec, int64_t size);

/* Roughly the bits of all the entries that the table's rows are to hold, erring low: extrapolated
 * from the growth of the start class at small sizes. 0 for a table so short that computing its
 * floating-point bounds costs nothing. */
double cg_forecast_bits(const cg_exact_table *table);

#endif
