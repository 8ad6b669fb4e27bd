#include "contact/shapes.hpp"

namespace latin::LATIN_LEVEL {

void sweepContact(const ContactView&, const StepsView&, const double* values, float* updates, double relaxation,
                  LatinContactTally&);
void convertContact(const ContactView&, const StepsView&, double* values, LatinConversion);
void balanceContact(const ContactView&, const StepsView&, bool commit, LatinContactTally&);
void linearizeContact(const ContactView&, const StepsView&, double* residual);
double smoothContact(const ContactView&, const StepsView&, double* residual, double barrier, double force);
void correctContact(const ContactView&, const double* correction, double share);

extern const ContactKernels contactKernels{shapeFits,        sweepContact,  convertContact, balanceContact,
                                           linearizeContact, smoothContact, correctContact};

}  // namespace latin::LATIN_LEVEL
