#include "binding/call.hpp"

#include <cmath>
#include <limits>
#include <vector>

namespace fragtree::binding {
namespace {

std::vector<Area::Entry>& allEntries() {
  static std::vector<Area::Entry> entries;
  return entries;
}

Handles& handlesOf(Napi::Env env) { return *env.GetInstanceData<Handles>(); }

}  // namespace

void Call::refuse(std::size_t position, const std::string& expected) const {
  throw Napi::TypeError::New(env(), "Expected " + expected + " for argument " + std::to_string(position + 1));
}

double Call::number(std::size_t position) const {
  if (!info_[position].IsNumber()) refuse(position, "a number");
  const double value = info_[position].As<Napi::Number>().DoubleValue();
  if (std::isnan(value)) refuse(position, "a number");
  return value;
}

Index Call::integer(std::size_t position, Index least, Index most) const {
  const double value = number(position);
  if (value < least || value > most || value != std::floor(value)) {
    refuse(position, "an integer from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<Index>(value);
}

std::string Call::text(std::size_t position) const {
  if (!info_[position].IsString()) refuse(position, "a string");
  return info_[position].As<Napi::String>().Utf8Value();
}

Stop Call::stop(std::size_t position) const {
  if (!has(position + 1)) return {number(position), nullptr};
  const auto cancel = indices(position + 1);
  if (cancel.empty()) refuse(position + 1, "a cancel cell");
  return {number(position), cancel.data()};
}

template <class T>
std::span<const T> Call::typedArray(std::size_t position, napi_typedarray_type type, const char* name) const {
  // Napi::TypedArrayOf would ask three times, which takes longer than a small kernel.
  napi_typedarray_type found{};
  std::size_t length = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(env(), info_[position], &found, &length, &data, nullptr, nullptr);
  if (status != napi_ok || found != type) refuse(position, name);
  if (length > std::numeric_limits<Index>::max()) refuse(position, "fewer than 2^31 elements");
  return {static_cast<const T*>(data), length};
}

std::span<const std::uint8_t> Call::bytes(std::size_t position) const {
  return typedArray<std::uint8_t>(position, napi_uint8_array, "a Uint8Array");
}

std::span<const Index> Call::indices(std::size_t position) const {
  return typedArray<Index>(position, napi_int32_array, "an Int32Array");
}

std::span<const double> Call::doubles(std::size_t position) const {
  return typedArray<double>(position, napi_float64_array, "a Float64Array");
}

std::span<double> Call::output(std::size_t position, std::size_t size) const {
  if (doubles(position).size() < size) refuse(position, "room for " + std::to_string(size) + " numbers");
  return {info_[position].As<Napi::Float64Array>().Data(), size};
}

const std::any* Call::find(std::size_t position) const {
  if (!info_[position].IsNumber()) return nullptr;
  const auto& objects = handlesOf(env()).objects;
  const auto found = objects.find(info_[position].As<Napi::Number>().Int64Value());
  return found == objects.end() ? nullptr : &found->second;
}

Napi::Value Call::keep(std::any object) const {
  Handles& handles = handlesOf(env());
  handles.objects.emplace(handles.next, std::move(object));
  return result(static_cast<double>(handles.next++));
}

void Call::release(std::size_t position) const {
  if (!info_[position].IsNumber()) refuse(position, "a handle");
  handlesOf(env()).objects.erase(info_[position].As<Napi::Number>().Int64Value());
}

Area::Area(std::initializer_list<Entry> entries) { allEntries().insert(allEntries().end(), entries); }

void Area::exportAll(Napi::Object exports) {
  for (const Entry& entry : allEntries()) {
    const auto forward = [function = entry.function](const Napi::CallbackInfo& info) { return function(info); };
    exports.Set(entry.name, Napi::Function::New(exports.Env(), forward, entry.name));
  }
}

}  // namespace fragtree::binding
