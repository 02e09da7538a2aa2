#include "core/backend/define_kernel.h"
#include "models/headway/arguments.h"
#include "models/neighbourhood.h"

// Each lane is a person, so a choice is a mask and not an `if`.
INLINE void kernel_headway(const HeadwayArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    Vec preferred = preferred_velocity(context, &at, &at.intent);
    Vec direction = unit(preferred);
    Floats speed = length(preferred);
    for (int k = 0; k < at.contacts.count; k++) {
        Contact other = contact_at(&at.contacts, k);
        Mask in_the_way =
            other.present & positive(dot(other.offset, direction)) &
            below(absolute(cross(direction, other.offset)), other.touching + arguments->elbow_gap);
        Floats gap = maximum(other.distance - other.touching, splat(0));
        speed = choose(in_the_way, minimum(speed, gap / arguments->time_gap), speed);
    }
    steer_along_walls(context, batch, &at, times(direction, speed));
}

DEFINE_KERNEL(KERNEL_HEADWAY, kernel_headway, BY_TILE, HeadwayArguments)
