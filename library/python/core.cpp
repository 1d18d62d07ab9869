// crosspoint._core: the library's header as Python sees it. _core.pyi declares the same.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <crosspoint/crosspoint.hpp>
#include <sstream>
#include <system_error>

#include "library/python/supervisor.hpp"

namespace crosspoint::python {
namespace {

namespace py = pybind11;
using Names = std::vector<std::string>;

/// Messages quote users' files, which may be in any code page.
py::str text_of(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

py::list texts_of(const Names& all) {
  py::list texts;
  for (const std::string& each : all) {
    texts.append(text_of(each));
  }
  return texts;
}

py::dict columns_of(const DataTable& table) {
  py::dict columns;
  for (const auto& [name, cells] : table) {
    py::list values;
    for (const DataColumn::Cell& cell : cells) {
      const auto* text = std::get_if<std::string>(&cell);
      values.append(text != nullptr ? text_of(*text) : py::cast(cell));
    }
    columns[text_of(name)] = values;
  }
  return columns;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate_errors(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, text_of(error.what()).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    py::make_tuple(error.code().value(), text_of(error.what())).ptr());
  }
}

/// `model` is a crosspoint.Model, and must outlive the result.
OwnModel own_model(py::handle model, Supervisor& supervisor) {
  const auto solve = [model, &supervisor](const System& system) {
    std::variant<OwnModel::Values, std::string> answer;
    supervisor.ask([&] { answer = model.attr("_answer")(system.copy()).cast<decltype(answer)>(); });
    if (const auto* failure = std::get_if<std::string>(&answer)) {
      throw std::runtime_error(*failure);
    }
    return std::get<OwnModel::Values>(answer);
  };
  OwnModel own{model.attr("name").cast<std::string>(), solve};
  if (!model.attr("fits").is_none()) {
    own.fits = [model, &supervisor](const System& system) {
      bool fits = false;
      supervisor.ask([&] { fits = py::bool_(model.attr("fits")(system.copy())); });
      return fits;
    };
  }
  return own;
}

Records execute(Campaign campaign, bool simulate, const py::list& models,
                const std::optional<std::filesystem::path>& output, bool overwrite, bool recompute,
                py::handle display) {
  Supervisor supervisor;
  for (const py::handle model : models) {
    campaign.add_model(own_model(model, supervisor));
  }
  Campaign::RunOptions options{.results_file = output.value_or(""),
                               .overwrite = overwrite,
                               .recompute = recompute,
                               .stop = supervisor.stop_token(),
                               .throws_when_stopped = true};
  options.on_progress = [&](const Campaign::Progress& now) {
    supervisor.tell(
        [display, now] { display.attr("advance")(now.points_done, now.points, now.ticks); });
  };
  options.on_notice = [&](const std::string& notice) {
    supervisor.tell([display, notice] { display.attr("note")(text_of(notice)); });
  };
  std::optional<Records> records;
  supervisor.supervise(
      [&] { records = simulate ? campaign.run_with(options) : campaign.solve_with(options); });
  return *records;
}

Conclusion run_search(const Campaign& campaign, py::handle display) {
  Supervisor supervisor;
  const auto on_trial = [&](const std::string& line) {
    supervisor.tell([display, line] { display.attr("trial")(text_of(line)); });
  };
  Conclusion conclusion;
  supervisor.supervise([&] { conclusion = campaign.search({on_trial, supervisor.stop_token()}); });
  return conclusion;
}

void bind_system(py::module_& core) {
  py::class_<System>(core, "System", "One point of a campaign, as a model sees it.")
      .def("number", &System::number, py::arg("key"), py::arg("index") = 0,
           "The value of a key or its default: the mean of a time, and infinity for unbounded. "
           "`index` chooses the processor or the module where the key has a value for each.")
      .def(
          "text",
          [](const System& system, const std::string& key) { return text_of(system.text(key)); },
          py::arg("key"), "The value as a scenario file would spell it, without the quotes.")
      .def(
          "shares",
          [](const System& system) {
            return py::module_::import("numpy").attr("array")(system.shares());
          },
          "The share of each processor's requests that goes to each module.");
}

void bind_conclusion(py::module_& core) {
  py::class_<Conclusion>(core, "Conclusion")
      .def("table", [](const Conclusion& found) { return columns_of(found.table); })
      .def("text", [](const Conclusion& found) { return text_of(found.text); })
      .def("notices", [](const Conclusion& found) { return texts_of(found.notices); })
      .def("warnings", [](const Conclusion& found) { return texts_of(found.warnings); });
}

py::tuple chart_of(const Records& records) {
  const Chart chart = records.chart();
  py::list curves;
  for (const auto& [name, points, places] : chart.curves) {
    curves.append(py::make_tuple(text_of(name), points, places));
  }
  return py::make_tuple(chart.axis, curves, chart.recommended);
}

py::str summary_of(const Records& records) {
  std::ostringstream text;
  records.print_overview(text);
  return text_of(text.str());
}

void bind_records(py::module_& core) {
  const py::call_guard<py::gil_scoped_release> unlocked;
  py::class_<Records>(core, "Records")
      .def_static("load", &Records::load, unlocked)
      .def("points", &Records::points)
      .def("pending", &Records::pending)
      .def("empty", &Records::empty)
      .def("title", [](const Records& records) { return text_of(records.title()); })
      .def("headline", &Records::headline)
      .def("unit", &Records::unit)
      .def("notices", [](const Records& records) { return texts_of(records.notices()); })
      .def("warnings", [](const Records& records) { return texts_of(records.warnings()); })
      .def("table", [](const Records& records,
                       const Names& measures) { return columns_of(records.table(measures)); })
      .def("replications",
           [](const Records& records, const Names& measures) {
             return columns_of(records.replications(measures));
           })
      .def("chart", chart_of)
      .def("text", summary_of)
      .def("compare", &Records::compare, unlocked)
      .def("save", &Records::save, unlocked)
      .def("save_report", &Records::save_report, unlocked);
}

void bind_campaign(py::module_& core) {
  py::class_<Campaign>(core, "Campaign")
      .def(py::init<std::filesystem::path>())
      .def_static("from_text", &Campaign::from_text)
      .def("set", [](Campaign& campaign, const std::string& key,
                     const std::string& value) { campaign.set(key, value); })
      .def("attach", [](Campaign& campaign, const std::string& name,
                        const py::bytes& bytes) { campaign.attach(name, bytes); })
      .def("use_models", [](Campaign& campaign, const Names& names) { campaign.use_models(names); })
      .def("use_threads",
           [](Campaign& campaign, std::int64_t threads) {
             campaign.use_threads(static_cast<std::size_t>(threads));
           })
      .def("execute", execute)
      .def("search", run_search);
}

}  // namespace
}  // namespace crosspoint::python

PYBIND11_MODULE(_core, core) {
  using namespace crosspoint::python;
  pybind11::register_local_exception_translator(translate_errors);
  core.attr("version") = CROSSPOINT_VERSION;
  bind_system(core);
  bind_conclusion(core);
  bind_records(core);
  bind_campaign(core);
}
