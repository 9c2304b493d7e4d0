/* Comes before every source of a portable build. A program takes the newest version of each glibc
 * function, and then runs on nothing older. These two are newer than Rocky Linux 9, and their old
 * versions give the same numbers. tools/tarball.sh names any other that appears. */
#pragma once

#if defined(__x86_64__)
__asm__(".symver hypot, hypot@GLIBC_2.2.5\n.symver hypotf, hypotf@GLIBC_2.2.5");
#elif defined(__aarch64__)
__asm__(".symver hypot, hypot@GLIBC_2.17\n.symver hypotf, hypotf@GLIBC_2.17");
#endif
