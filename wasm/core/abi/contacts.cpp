#include "abi/context.hpp"
#include "abi/steps.hpp"
#include "contact/contact.hpp"
#include "contact/triangle_tree.hpp"
#include "vectors/iterate.hpp"

using namespace latin;

namespace {

bool placedFor(const Contact& contact, const Steps& steps) {
  return steps.fit(contact.matrix()) && contact.placedSteps() == steps.count();
}

}  // namespace

LatinStatus latin_shape_create(LatinContext* context, LatinShapeKind kind, const double* parameters,
                               int32_t parameters_count, LatinShape* created) {
  const auto shape = std::make_shared<Shape>(Shape{kind, {parameters, parameters + parameters_count}});
  LATIN_REQUIRE(context->host.kernels.contact.fits(shape->view()));
  if (kind == LATIN_SHAPE_KIND_TRIANGLES) shape->tree = std::make_shared<TriangleTree>(shape->parameters);
  return context->give(shape, created);
}

LatinStatus latin_contact_create(LatinContext* context, LatinShape shape, LatinMatrix matrix, double friction,
                                 int32_t terms, const int32_t* nodes, int32_t nodes_count, const double* weights,
                                 int32_t weights_count, LatinContact* created) {
  LATIN_FIND(Shape, tool, shape);
  LATIN_FIND(Matrix, pattern, matrix);
  LATIN_REQUIRE(pattern->blockSize() <= 3 && friction >= 0 && terms > 0 && nodes_count > 0 && nodes_count % terms == 0);
  LATIN_REQUIRE(weights_count == nodes_count && allWithin(nodes, nodes_count, 0, pattern->nodeCount()));
  const auto contact = std::make_shared<Contact>(tool, pattern, friction, terms, std::span(nodes, nodes_count),
                                                 std::span(weights, weights_count));
  LATIN_REQUIRE(contact->inPattern());
  return context->give(contact, created);
}

LatinStatus latin_contact_state(LatinContext* context, LatinContact contact, LatinVector* state) {
  LATIN_FIND(Contact, found, contact);
  return context->give(std::make_shared<Vector>(found->state()), state);
}

LatinStatus latin_contact_place(LatinContext* context, LatinContact contact, const double* placements,
                                int32_t placements_count) {
  LATIN_FIND(Contact, found, contact);
  LATIN_REQUIRE(placements_count > 0 && placements_count * sizeof(double) % sizeof(Placement) == 0);
  found->place(std::span(placements, placements_count));
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_assemble(LatinContext* context, LatinContact contact) {
  LATIN_FIND(Contact, found, contact);
  found->addDirection();
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_convert(LatinContext* context, LatinContact contact, LatinSteps steps, LatinVector values,
                                  LatinConversion conversion) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_FIND(Vector, window, values);
  const Kernels& kernels = context->host.kernels;
  LATIN_REQUIRE(motion->fit(found->matrix()) && motion->fit(*window, found->stepSize(), kernels.width));
  LATIN_REQUIRE(conversion != LATIN_CONVERSION_INTEGRATE);
  kernels.contact.convert(found->view(), motion->view(), window->data(), conversion);
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_sweep(LatinContext* context, LatinContact contact, LatinSteps steps, LatinIterate iterate,
                                double relaxation, LatinContactTally* tally) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_FIND(Iterate, window, iterate);
  const Kernels& kernels = context->host.kernels;
  LATIN_REQUIRE(placedFor(*found, *motion) && motion->fit(window->values(), found->stepSize(), kernels.width));
  *tally = {};
  kernels.contact.sweep(found->view(), motion->view(), window->values().data(), window->newestUpdate(), relaxation,
                        *tally);
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_accept(LatinContext* context, LatinContact contact, LatinSteps steps, LatinVector values) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_FIND(Vector, window, values);
  const Kernels& kernels = context->host.kernels;
  LATIN_REQUIRE(placedFor(*found, *motion) && motion->fit(*window, found->stepSize(), kernels.width));
  LATIN_REQUIRE(motion->count() == 1);
  LatinContactTally tally{};
  kernels.contact.sweep(found->view(), motion->view(), window->data(), nullptr, 0.5, tally);
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_balance(LatinContext* context, LatinContact contact, LatinSteps steps, bool commit,
                                  LatinContactTally* tally) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_REQUIRE(placedFor(*found, *motion) && motion->count() == 1);
  *tally = {};
  context->host.kernels.contact.balance(found->view(), motion->view(), commit, *tally);
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_linearize(LatinContext* context, LatinContact contact, LatinSteps steps, LatinVector residual,
                                    int32_t* touching) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_FIND(Vector, forces, residual);
  LATIN_REQUIRE(placedFor(*found, *motion) && motion->count() == 1 && forces->size() == found->matrix().size());
  context->host.kernels.contact.linearize(found->view(), motion->view(), forces->data());
  found->addLinearization();
  *touching = found->touching();
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_smooth(LatinContext* context, LatinContact contact, LatinSteps steps, LatinVector residual,
                                 double barrier, double force, double* product) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Steps, motion, steps);
  LATIN_FIND(Vector, forces, residual);
  LATIN_REQUIRE(placedFor(*found, *motion) && motion->count() == 1 && forces->size() == found->matrix().size());
  LATIN_REQUIRE(barrier > 0 && force >= 0);
  *product = context->host.kernels.contact.smooth(found->view(), motion->view(), forces->data(), barrier, force);
  found->addLinearization();
  return LATIN_STATUS_OK;
}

LatinStatus latin_contact_correct(LatinContext* context, LatinContact contact, LatinVector correction, double share) {
  LATIN_FIND(Contact, found, contact);
  LATIN_FIND(Vector, change, correction);
  LATIN_REQUIRE(change->size() == found->matrix().size());
  context->host.kernels.contact.correct(found->view(), change->data(), share);
  return LATIN_STATUS_OK;
}
