// The stand-in's reduction over a group of one thread.
#pragma once

#include <cooperative_groups.h>

namespace cooperative_groups {
template <typename Number> struct plus {};

template <typename Number> Number reduce(coalesced_group, Number value, plus<Number>) {
    return value;
}
} // namespace cooperative_groups
