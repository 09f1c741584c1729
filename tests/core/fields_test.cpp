#include "isph/core/particles.hpp"
#include "support/catch.hpp"

using namespace isph;

TEST_CASE("a field follows its particles for as long as its owner lives") {
  Particles particles;
  particles.add_liquid(3);
  {
    Declared<Scalars> kept(particles, {"kept", Lifetime::persistent});
    kept[2] = 7;
    particles.rearrange(std::vector{2, -1}, 2);
    CHECK(particles.field_named<Scalars>("kept")[0] == 7);
    CHECK(kept[1] == 0);
  }
  particles.add_liquid(100);
  CHECK_THROWS_WITH(particles.field_named<Scalars>("kept"), ContainsSubstring("kept"));
}

TEST_CASE("a property is one value until it is made to vary") {
  Particles particles;
  particles.add_liquid(3);
  Property<Vectors> pull({particles, {"pull"}});
  pull.uniform = Vec3(1, 2, 3);
  CHECK(pull.field() == nullptr);
  CHECK(pull[2] == Vec3(1, 2, 3));
  pull.vary().set(2, Vec3(4, 5, 6));
  CHECK(pull[2] == Vec3(4, 5, 6));
  pull.make_uniform(3);
  CHECK(pull[2] == Vec3(1, 2, 3));
}
