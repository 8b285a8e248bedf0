#include "arith/wide.h"

#include <math.h>

cg_wide cg_wide_of_limbs(const mp_limb_t *limbs, size_t count, int64_t exponent)
{
    while (count > 0 && limbs[count - 1] == 0)
        count--;
    if (count == 0)
        return CG_WIDE_ZERO;
    const uint64_t second = count > 1 ? limbs[count - 2] : 0,
                   third = count > 2 ? limbs[count - 3] : 0;
    const int shift = __builtin_clzll(limbs[count - 1]);
    return (cg_wide){limbs[count - 1] << shift | second >> 1 >> (63 - shift),
                     second << shift | third >> 1 >> (63 - shift),
                     exponent + 64 * (int64_t)count - shift};
}

cg_wide cg_wide_of_fraction(const mpq_t value)
{
    mpz_srcptr numerator = mpq_numref(value), denominator = mpq_denref(value);
    if (mpz_cmp_ui(denominator, 1) == 0)
        return cg_wide_of_limbs(mpz_limbs_read(numerator), mpz_size(numerator), 0);
    const size_t shift = 64 * (mpz_size(denominator) + 3);
    mpz_t quotient;
    mpz_init(quotient);
    mpz_mul_2exp(quotient, numerator, shift);
    mpz_tdiv_q(quotient, quotient, denominator);
    const cg_wide result =
        cg_wide_of_limbs(mpz_limbs_read(quotient), mpz_size(quotient), -(int64_t)shift);
    mpz_clear(quotient);
    return result;
}

cg_wide cg_wide_divide(cg_wide a, cg_wide b)
{
    if (b.low == 0) { /* as for a size; the same quotient, without GMP's preparations */
        const cg_u128 rest = (cg_u128)(a.high - (a.high >= b.high ? b.high : 0)) << 64 | a.low;
        const uint64_t second = (uint64_t)(rest / b.high);
        const uint64_t third = (uint64_t)(((cg_u128)(a.low - second * b.high) << 64) / b.high);
        const mp_limb_t limbs[3] = {third, second, a.high >= b.high};
        return cg_wide_of_limbs(limbs, 3, a.exponent - b.exponent - 128);
    }
    const mp_limb_t dividend[4] = {0, 0, a.low, a.high}, divisor[2] = {b.low, b.high};
    mp_limb_t quotient[3], remainder[2];
    mpn_tdiv_qr(quotient, remainder, 0, dividend, 4, divisor, 2);
    return cg_wide_of_limbs(quotient, 3, a.exponent - b.exponent - 128);
}

void cg_wide_to_float(mpf_t result, cg_wide value)
{
    const mp_limb_t limbs[2] = {value.low, value.high};
    mpz_t mantissa;
    mpf_set_z(result, mpz_roinit_n(mantissa, limbs, 2));
    if (value.high == 0)
        return;
    if (value.exponent >= 128)
        mpf_mul_2exp(result, result, (mp_bitcnt_t)(value.exponent - 128));
    else
        mpf_div_2exp(result, result, (mp_bitcnt_t)(128 - value.exponent));
}

cg_wide cg_wide_to_the(cg_wide base, uint64_t exponent)
{
    cg_wide power = CG_WIDE_ONE;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2)
            power = cg_wide_multiply(power, base);
        base = cg_wide_multiply(base, base);
    }
    return power;
}

cg_wide cg_wide_of_double(double value)
{
    int exponent = 0;
    const double mantissa = frexp(value, &exponent);
    return cg_wide_of((uint64_t)(mantissa * 0x1p53), 128 - 53 + exponent);
}
