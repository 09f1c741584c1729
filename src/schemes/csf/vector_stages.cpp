// Compiles the stages that have pair loops once for each instruction set. A stage may use those above it.

#include <numbers>

#include "isph/linear/poisson.hpp"
#include "schemes/csf/stages.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/csf/vector_stages.cpp"
#include <hwy/foreach_target.h>

#include "isph/space/pair_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace isph::csf::HWY_NAMESPACE {
using namespace isph::HWY_NAMESPACE;
namespace {

// clang-format off
#include "schemes/csf/support.lanes.cpp"
#include "schemes/csf/normals.lanes.cpp"
#include "schemes/csf/surface_force.lanes.cpp"
#include "schemes/csf/predict.lanes.cpp"
#include "schemes/csf/pressure.lanes.cpp"
// clang-format on

}  // namespace
}  // namespace isph::csf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isph::csf {

ISPH_DISPATCH(measure_support);
ISPH_DISPATCH(find_normals);
ISPH_DISPATCH(find_surface_force);
ISPH_DISPATCH(predict_velocity);
ISPH_DISPATCH(solve_pressure);
ISPH_DISPATCH(correct_velocity);

}  // namespace isph::csf
#endif
