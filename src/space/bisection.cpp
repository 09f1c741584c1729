// Recursive coordinate bisection, by Zoltan.
#include <stdexcept>

#include "space/partition.hpp"

#ifdef ISPH_MPI
#include <zoltan.h>

#include <algorithm>
#include <array>
#include <memory>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"

namespace isph {
namespace {

struct WeightedPoints {
  const VectorField<double>& points;
  std::span<const float> weights;
};

// NOLINTBEGIN(readability-non-const-parameter): the signatures are Zoltan's
int count_points(void* data, int* status) {
  *status = ZOLTAN_OK;
  return static_cast<int>(static_cast<WeightedPoints*>(data)->weights.size());
}

void list_points(void* data, int, int, ZOLTAN_ID_PTR global_ids, ZOLTAN_ID_PTR local_ids, int, float* weights,
                 int* status) {
  const std::span<const float> own = static_cast<WeightedPoints*>(data)->weights;
  for (std::size_t i = 0; i < own.size(); ++i) {
    global_ids[2 * i] = ranks::rank();
    global_ids[2 * i + 1] = local_ids[i] = i;
    weights[i] = own[i];
  }
  *status = ZOLTAN_OK;
}

int count_dimensions(void*, int* status) {
  *status = ZOLTAN_OK;
  return 3;
}

void locate_points(void* data, int, int, int count, ZOLTAN_ID_PTR, ZOLTAN_ID_PTR local_ids, int,
                   double* coordinates, int* status) {
  const VectorField<double>& points = static_cast<WeightedPoints*>(data)->points;
  for (int i = 0; i < count; ++i) Vec3::Map(coordinates + 3 * i) = points[static_cast<int>(local_ids[i])];
  *status = ZOLTAN_OK;
}
// NOLINTEND(readability-non-const-parameter)

constexpr std::array<std::pair<const char*, const char*>, 10> zoltan_settings{{
    {"DEBUG_LEVEL", "0"},
    {"LB_METHOD", "RCB"},
    {"NUM_GID_ENTRIES", "2"},
    {"OBJ_WEIGHT_DIM", "1"},
    {"RETURN_LISTS", "NONE"},
    {"REMAP", "0"},
    {"KEEP_CUTS", "1"},
    {"RCB_RECOMPUTE_BOX", "1"},
    // A plane of a lattice stays whole and the cut runs beside it, so the boxes alone tell who owns what.
    {"RCB_RECTILINEAR_BLOCKS", "1"},
    {"AVERAGE_CUTS", "1"},
}};

}  // namespace

std::vector<double> bisect(const VectorField<double>& points, std::span<const float> weights) {
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  const auto destroy = [](Zoltan_Struct* handle) { Zoltan_Destroy(&handle); };
  const std::unique_ptr<Zoltan_Struct, decltype(destroy)> owner(Zoltan_Create(MPI_COMM_WORLD), destroy);
  Zoltan_Struct* zoltan = owner.get();
  for (const auto& [name, value] : zoltan_settings) Zoltan_Set_Param(zoltan, name, value);
  WeightedPoints data{points, weights};
  Zoltan_Set_Num_Obj_Fn(zoltan, count_points, &data);
  Zoltan_Set_Obj_List_Fn(zoltan, list_points, &data);
  Zoltan_Set_Num_Geom_Fn(zoltan, count_dimensions, &data);
  Zoltan_Set_Geom_Multi_Fn(zoltan, locate_points, &data);

  // No lists are asked for, so none need be freed.
  struct {
    int count = 0;
    ZOLTAN_ID_PTR global_ids = nullptr;
    ZOLTAN_ID_PTR local_ids = nullptr;
    int* ranks = nullptr;
    int* parts = nullptr;
  } in, out;
  int changed = 0;
  int global_id_size = 0;
  int local_id_size = 0;
  const auto is_error = [](int status) { return status != ZOLTAN_OK && status != ZOLTAN_WARN; };
  bool failed = is_error(Zoltan_LB_Partition(zoltan, &changed, &global_id_size, &local_id_size, &in.count,
                                             &in.global_ids, &in.local_ids, &in.ranks, &in.parts, &out.count,
                                             &out.global_ids, &out.local_ids, &out.ranks, &out.parts));
  std::vector<double> box(6);
  int dimensions = 0;
  failed = failed || is_error(Zoltan_RCB_Box(zoltan, ranks::rank(), &dimensions, &box[0], &box[1], &box[2],
                                             &box[3], &box[4], &box[5]));
  if (ranks::any(failed)) throw SolverError("Zoltan could not share the particles among the ranks");
  return ranks::gather_to_all(box);
}

}  // namespace isph

#else

std::vector<double> isph::bisect(const VectorField<double>& /*points*/, std::span<const float> /*weights*/) {
  throw std::logic_error("a build without MPI has one rank");
}

#endif
