#include "sweep/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/source_text.hpp"
#include "isph/advice/preflight.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"
#include "isph/simulation/run.hpp"
#include "isph/storage/output_folder.hpp"
#include "sweep/convergence.hpp"
#include "sweep/table.hpp"

namespace isph {
namespace {

/// The faults of the members, each once, however many share it.
class MemberFaults {
 public:
  void add(int index, const std::string& message) {
    auto fault = std::ranges::find(faults_, message, &Fault::message);
    if (fault == faults_.end()) fault = faults_.insert(fault, {message, index, 0});
    ++fault->members;
  }
  [[nodiscard]] bool are_enough() const { return faults_.size() >= most_shown; }

  void throw_if_any(const Sweep& sweep) const {
    if (faults_.empty()) return;
    std::string text = "the sweep cannot go ahead, and nothing was changed\n";
    for (const Fault& fault : faults_) {
      text +=
          fmt::format("member {} ({}){}:\n{}\n", member_name(fault.first), sweep.describe(fault.first),
                      fault.members > 1 ? fmt::format(" and {} more", fault.members - 1) : "", fault.message);
    }
    throw InputError(text + (are_enough() ? "Later members were not checked." : ""));
  }

 private:
  static constexpr std::size_t most_shown = 10;
  struct Fault {
    std::string message;
    int first;
    int members;
  };
  std::vector<Fault> faults_;
};

void require_member_resumable(const Case& setup, int index) {
  try {
    require_resumable(setup);
  } catch (const InputError& error) {
    const OptionNames& names = option_names();
    throw InputError(
        fmt::format("{}. {} clears all members{}", error.what(), names.overwrite,
                    names.index.empty() ? "" : fmt::format(", unless you add {} {}", names.index, index)));
  }
}

Member check_member(const Sweep& sweep, int index, Purpose purpose) {
  const Case setup = sweep.member_case(index);
  Member member{
      .index = index, .folder = setup.output.directory, .resolved_case = setup.resolved_yaml, .outcome = {}};
  if (purpose == Purpose::list) {
    preview_layout(setup);  // the members may run on other machines, so this one's memory says nothing
    return member;
  }
  if (purpose != Purpose::start_afresh) {
    require_same_member(setup);
    member.outcome = read_outcome(member.folder, member.resolved_case);
    // Collecting takes nothing from the others, and they may be replacing their checkpoints just now.
    if (purpose == Purpose::resume || member.outcome.succeeded()) require_member_resumable(setup, index);
  }
  if (purpose != Purpose::collect && !member.outcome.is_final()) {
    member.memory = estimate_memory(setup, static_cast<double>(lay_out(setup).size()));
  }
  return member;
}

}  // namespace

Sweep::Sweep(SweepOptions options)
    : options_(std::move(options)),
      variations_(options_.table ? read_table(*options_.table) : combine_lists(options_.lists)),
      case_text_(read_input_file(options_.file, "case", largest_case_file)) {
  complete();
}

Sweep::Sweep(SweepOptions options, std::string case_text, Variations variations)
    : options_(std::move(options)), variations_(std::move(variations)), case_text_(std::move(case_text)) {
  complete();
}

void Sweep::complete() {
  if (options_.refine)
    variations_ =
        refined_spacings(parse_case(case_text_, options_.file, options_.settings), *options_.refine);
  if (std::ranges::count(variations_.keys, "output.directory") > 0) {
    throw InputError("output.directory cannot be varied: members have numbered folders, inside that of " +
                     option_names().output);
  }
}

std::vector<std::string> Sweep::settings(int index) const {
  std::vector<std::string> all = options_.settings;
  std::ranges::move(variations_.settings(index), std::back_inserter(all));
  return all;
}

std::string Sweep::describe(int index) const {
  std::string line = fmt::format("{}", fmt::join(variations_.settings(index), "  "));
  std::ranges::replace(line, '\n', ' ');
  return line;
}

Case Sweep::member_case(int index) const {
  Case setup = parse_case(case_text_, options_.file, settings(index));
  setup.output.directory = options_.output.value_or(setup.output.directory) / member_name(index);
  return setup;
}

void require_same_member(const Case& setup) {
  const std::filesystem::path& folder = setup.output.directory;
  OutputFolder::require_usable(folder, true);
  if (const std::string saved = saved_case(folder); !saved.empty() && saved != setup.resolved_yaml) {
    std::vector<std::string> keys = changed_keys(saved, setup.resolved_yaml);
    std::erase_if(keys,
                  [](const std::string& key) { return key == "time.end" || key.starts_with("output."); });
    if (!keys.empty()) {
      throw InputError(fmt::format(
          "the results in {} are of another sweep, which differs in {}. Give the options that it had, choose "
          "another folder with {}, or start again with {}",
          folder.parent_path().string(), fmt::join(keys, ", "), option_names().output,
          option_names().overwrite));
    }
  }
}

std::vector<Member> check_members(const Sweep& sweep, Purpose purpose) {
  std::vector<Member> members;
  MemberFaults faults;
  for (int index = 0;
       index < sweep.variations().size() && !faults.are_enough() && !sweep.options().should_stop(); ++index) {
    try {
      members.push_back(check_member(sweep, index, purpose));
      if (members.back().folder.parent_path() != members.front().folder.parent_path()) {
        throw InputError("its output.directory is not that of the others; give " + option_names().output);
      }
    } catch (const InputError& error) {
      faults.add(index, error.what());
    }
  }
  faults.throw_if_any(sweep);
  return members;
}

}  // namespace isph
