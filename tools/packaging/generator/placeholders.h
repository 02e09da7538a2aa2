// Each format's writer lists the placeholders that it fills in a template.
#pragma once

typedef struct {
    const char *name;    // as it stands in the template
    void (*print)(void); // prints its replacement on standard output
} Placeholder;

// Each list ends in a row without a name.
extern const Placeholder MANUAL_PLACEHOLDERS[], COMPLETION_PLACEHOLDERS[];
