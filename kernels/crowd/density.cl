/* Speed by the density of the crowd ahead, which kernels/crowd/survey.cl measures. */
#include "kernels/common/lanes.cl"
#include "kernels/crowd/body.h"

/* Two lines and a floor, set so that a simulated corridor gives the speeds that were measured in
 * one-way corridors at Juelich. */
#define LOOSE_SPEED 2.02f  /* m/s, where the first line meets a density of 0 */
#define LOOSE_SLOPE 0.65f  /* m/s less for each person to the square metre */
#define PACKED_SPEED 0.65f /* the same two for the second line */
#define PACKED_SLOPE 0.08f
#define CRUSH_SPEED 0.33f /* m/s */

#define MAX_HASTE 2.1f /* times the usual speed in a crowd, or runners would crash into a jam */

/* Those who are faster than most when alone are so in a crowd too. */
INLINE floatn speed_in_crowd(floatn preferred, floatn density)
{
    floatn usual = maxn(maxn(LOOSE_SPEED - LOOSE_SLOPE * density, CRUSH_SPEED),
                        PACKED_SPEED - PACKED_SLOPE * density);
    return minn(preferred, usual * clampn(preferred * (1 / REFERENCE_SPEED), 1.0f, MAX_HASTE));
}
