// One slotted cell of ns-3's 802.15.4 radios, which Ns3CellTests compares with the emulator's. Each channel has a
// coordinator. Devices send in slots, defer to nobody, and draw a channel for each try.
//
// ns-3 decides on locking on to a frame, interference, bit errors, fades, acknowledgements and retries. We supply, and
// so it does not check, the slot timing, the backoff, the choice of channel, the deadline, the share of
// acknowledgements lost, and the order in which a slot's frames arrive.
//
// It reads the number of devices, the mean SNR of each in dB, and then a slot and a device for each packet. It prints
// the packets delivered, the tries made, and the SINR at which ns-3's error model loses half of such frames.

// The headers of whole modules would take much longer to compile and to lint.
#include <ns3/command-line.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/error-model.h>
#include <ns3/lr-wpan-csmaca.h>
#include <ns3/lr-wpan-error-model.h>
#include <ns3/lr-wpan-net-device.h>
#include <ns3/lr-wpan-spectrum-value-helper.h>
#include <ns3/node.h>
#include <ns3/packet.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <ns3/single-model-spectrum-channel.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <utility>
#include <vector>

namespace {

constexpr int kSlotMs = 20;
constexpr int kPayloadBytes = 50;
constexpr int kPreambleAndHeaderBytes = 6;
constexpr uint16_t kPanId = 1;

// Every radio stays on ns-3's first channel. A medium for each of ours keeps them apart, as in the judge.
constexpr int kChannel = 11;

// An acknowledgement arrives so far above the noise that only the chosen share is lost.
constexpr double kAcknowledgementSnrDb = 30;

struct Settings {
  uint32_t channels = 1;
  uint32_t retries = 3;
  uint32_t backoff_slots = 8;
  int64_t deadline_slots = 50;
  double acknowledgement_loss = 0;
  bool has_fading = false;
  bool is_strongest_first = true;
};

struct Radio {
  ns3::Ptr<ns3::LrWpanMac> mac;
  ns3::Ptr<ns3::LrWpanPhy> phy;
  ns3::Ptr<ns3::LrWpanCsmaCa> csma;
};

struct Coordinator {
  Radio radio;
  ns3::Ptr<ns3::SpectrumChannel> medium;
};

struct Device {
  Radio radio;
  double mean_snr_db;
  bool is_retrying = false;
  ns3::Ptr<ns3::SpectrumChannel> medium = nullptr;
};

int64_t SlotNow() {
  return ns3::Simulator::Now().GetMilliSeconds() / kSlotMs;
}

ns3::Time Until(int64_t slot) {
  return ns3::MilliSeconds(slot * kSlotMs) - ns3::Simulator::Now();
}

ns3::Mac16Address AddressOf(size_t number) {
  const std::vector<uint8_t> bytes = {static_cast<uint8_t>(number >> 8U), static_cast<uint8_t>(number)};
  ns3::Mac16Address address;
  address.CopyFrom(bytes.data());
  return address;
}

Radio MakeRadio(size_t number) {
  auto device = ns3::CreateObject<ns3::LrWpanNetDevice>();
  auto node = ns3::CreateObject<ns3::Node>();
  auto place = ns3::CreateObject<ns3::ConstantPositionMobilityModel>();
  node->AggregateObject(place);
  node->AddDevice(device);
  device->GetPhy()->SetMobility(place);
  device->GetMac()->SetPanId(kPanId);
  device->GetMac()->SetShortAddress(AddressOf(number));
  return {device->GetMac(), device->GetPhy(), device->GetCsmaCa()};
}

// By ns-3's own sums over its spectra, at 0 dBm.
double SnrWithoutLossDb() {
  using Spectra = ns3::LrWpanSpectrumValueHelper;
  Spectra spectra;
  const double sent_w = Spectra::TotalAvgPower(spectra.CreateTxPowerSpectralDensity(0, kChannel), kChannel);
  const double noise_w = Spectra::TotalAvgPower(spectra.CreateNoisePowerSpectralDensity(kChannel), kChannel);
  return 10 * std::log10(sent_w / noise_w);
}

double HalfwaySinr(uint32_t bits) {
  const auto errors = ns3::CreateObject<ns3::LrWpanErrorModel>();
  double failing = 0;
  double passing = 100;
  while (passing - failing > 1e-9) {
    const double middle = (failing + passing) / 2;
    (errors->GetChunkSuccessRate(middle, bits) < 0.5 ? failing : passing) = middle;
  }
  return passing;
}

// ns-3's MAC acknowledges, retries and gives up. We stand between it and its CSMA, and say when each try may go.
class Cell {
 public:
  Cell(const Settings& settings, const std::vector<double>& snrs_db) : settings_(settings) {
    // All radios stand in one place, so the shape for the nearest applies. A shape of 1 is Rayleigh's fading.
    fading_->SetAttribute("m0", ns3::DoubleValue(1));
    for (uint32_t channel = 0; channel < settings.channels; channel++) {
      AddCoordinator();
    }
    for (const double snr_db : snrs_db) {
      AddDevice(snr_db);
    }
  }

  // The MAC gets the packet half a slot early, so that it is ready when the slot starts.
  void Offer(int64_t slot, size_t device) {
    ns3::Simulator::Schedule(Until(slot + 1) - ns3::MilliSeconds(kSlotMs / 2), &Cell::Wake, this, device);
  }

  void Print() const { std::cout << delivered_ << ' ' << tries_ << ' ' << HalfwaySinr(frame_bits_) << '\n'; }

 private:
  void AddCoordinator() {
    const Coordinator coordinator = {MakeRadio(0), ns3::CreateObject<ns3::SingleModelSpectrumChannel>()};
    coordinator.medium->AddPropagationLossModel(losses_);

    // Devices have no path to one another, and this spares delivering their signals.
    coordinator.medium->SetAttribute("MaxLossDb", ns3::DoubleValue(1000));
    coordinator.medium->AddRx(coordinator.radio.phy);
    coordinator.radio.phy->SetChannel(coordinator.medium);
    coordinator.radio.mac->SetMcpsDataIndicationCallback(ns3::MakeCallback(&Cell::Receive, this));
    coordinators_.push_back(coordinator);
  }

  void AddDevice(double snr_db) {
    const size_t device = devices_.size();
    const Radio radio = MakeRadio(device + 1);
    radio.mac->SetMacMaxFrameRetries(settings_.retries);
    radio.mac->SetMcpsDataConfirmCallback(ns3::MakeCallback(&Cell::Finish, this).Bind(device));
    radio.csma->SetMacMinBE(0);
    radio.csma->SetMacMaxCSMABackoffs(0);
    radio.csma->SetLrWpanMacStateCallback(ns3::MakeCallback(&Cell::Hold, this).Bind(device));
    radio.phy->TraceConnectWithoutContext("PhyTxBegin", ns3::MakeCallback(&Cell::NoteTry, this));

    auto errors = ns3::CreateObject<ns3::RateErrorModel>();
    errors->SetUnit(ns3::RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(settings_.acknowledgement_loss);
    radio.phy->SetPostReceptionErrorModel(errors);
    for (const Coordinator& coordinator : coordinators_) {
      SetSnr(coordinator.radio, radio, kAcknowledgementSnrDb);
    }
    devices_.push_back({radio, snr_db});
  }

  void SetSnr(const Radio& from, const Radio& to, double snr_db) {
    losses_->SetLoss(from.phy->GetMobility(), to.phy->GetMobility(), snr_without_loss_db_ - snr_db, false);
  }

  void Wake(size_t device) {
    ns3::McpsDataRequestParams request;
    request.m_dstPanId = kPanId;
    request.m_dstAddr = AddressOf(0);
    request.m_txOptions = ns3::TX_OPTION_ACK;
    const auto packet = ns3::Create<ns3::Packet>(kPayloadBytes);
    first_slots_[packet->GetUid()] = SlotNow() + 1;
    devices_[device].radio.mac->McpsDataRequest(request, packet);
  }

  // The MAC wants to send. What its CSMA heard is ignored, since these devices defer to nobody.
  void Hold(size_t device, ns3::LrWpanMacState /*heard*/) {
    const bool is_retry = std::exchange(devices_[device].is_retrying, true);
    const int64_t slot = SlotNow() + (is_retry ? choices_->GetInteger(1, settings_.backoff_slots) : 1);
    if (due_[slot].empty()) {
      ns3::Simulator::Schedule(Until(slot), &Cell::StartSlot, this);
    }
    due_[slot].push_back(device);
  }

  // A radio locks on to the first frame that it meets, and ns-3 keeps the order of events that share an instant.
  void StartSlot() {
    struct Try {
      size_t device;
      double snr_db;
      double lot;
    };
    std::vector<Try> tries;
    const auto due = due_.extract(SlotNow());
    for (const size_t device : due.mapped()) {
      tries.push_back({device, Aim(devices_[device]), choices_->GetValue()});
    }
    std::sort(tries.begin(), tries.end(), [this](const Try& one, const Try& other) {
      return settings_.is_strongest_first && one.snr_db != other.snr_db ? one.snr_db > other.snr_db
                                                                        : one.lot < other.lot;
    });
    for (const Try& each : tries) {
      devices_[each.device].radio.mac->SetLrWpanMacState(ns3::CHANNEL_IDLE);
    }
    ns3::Simulator::Schedule(ns3::MilliSeconds(kSlotMs / 2), &Cell::Leave, this, due.mapped());
  }

  // Draws the channel and the fade of one try, and gives its SNR.
  double Aim(Device& device) {
    const Coordinator& coordinator = coordinators_[choices_->GetInteger(0, settings_.channels - 1)];
    device.medium = coordinator.medium;
    device.medium->AddRx(device.radio.phy);
    device.radio.phy->SetChannel(device.medium);
    const auto place = device.radio.phy->GetMobility();
    const double snr_db = device.mean_snr_db + (settings_.has_fading ? fading_->CalcRxPower(0, place, place) : 0);
    SetSnr(device.radio, coordinator.radio, snr_db);
    return snr_db;
  }

  // Idle devices stay off the media, or every frame would cost work for each of them.
  void Leave(const std::vector<size_t>& devices) {
    for (const size_t device : devices) {
      devices_[device].medium->RemoveRx(devices_[device].radio.phy);
    }
  }

  // NOLINTBEGIN(performance-unnecessary-value-param): ns-3 fixes the signatures of its callbacks.
  void NoteTry(ns3::Ptr<const ns3::Packet> frame) {
    tries_++;
    frame_bits_ = 8 * (kPreambleAndHeaderBytes + frame->GetSize());
  }

  // A packet whose acknowledgement was lost comes again, and counts once.
  void Receive(ns3::McpsDataIndicationParams /*from*/, ns3::Ptr<ns3::Packet> packet) {
    const auto first_slot = first_slots_.extract(packet->GetUid());
    delivered_ += first_slot && SlotNow() - first_slot.mapped() < settings_.deadline_slots ? 1 : 0;
  }
  // NOLINTEND(performance-unnecessary-value-param)

  void Finish(size_t device, ns3::McpsDataConfirmParams /*outcome*/) { devices_[device].is_retrying = false; }

  Settings settings_;
  double snr_without_loss_db_ = SnrWithoutLossDb();
  ns3::Ptr<ns3::UniformRandomVariable> choices_ = ns3::CreateObject<ns3::UniformRandomVariable>();
  ns3::Ptr<ns3::PropagationLossModel> fading_ = ns3::CreateObject<ns3::NakagamiPropagationLossModel>();
  ns3::Ptr<ns3::MatrixPropagationLossModel> losses_ = ns3::CreateObject<ns3::MatrixPropagationLossModel>();
  std::vector<Coordinator> coordinators_;
  std::vector<Device> devices_;
  std::map<int64_t, std::vector<size_t>> due_;
  std::map<uint64_t, int64_t> first_slots_;
  int64_t delivered_ = 0;
  int64_t tries_ = 0;
  uint32_t frame_bits_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  Settings settings;
  uint64_t seed = 1;
  ns3::CommandLine options;
  options.AddValue("channels", "Each has a coordinator, and each try draws one", settings.channels);
  options.AddValue("retries", "Tries after the first", settings.retries);
  options.AddValue("backoff", "The most slots from one try to the next", settings.backoff_slots);
  options.AddValue("deadline", "The slots within which a packet must arrive to count", settings.deadline_slots);
  options.AddValue("ack-loss", "The share of acknowledgements that are lost", settings.acknowledgement_loss);
  options.AddValue("fading", "Whether each try has a Rayleigh fade", settings.has_fading);
  options.AddValue("strongest-first", "Otherwise a slot's frames arrive in random order", settings.is_strongest_first);
  options.AddValue("seed", "Fixes every draw", seed);
  options.Parse(argc, argv);
  ns3::RngSeedManager::SetRun(seed);

  size_t devices = 0;
  std::cin >> devices;
  std::vector<double> snrs_db(devices);
  for (double& snr_db : snrs_db) {
    std::cin >> snr_db;
  }
  if (!std::cin || settings.channels == 0 || settings.backoff_slots == 0) {
    std::cerr << "A cell needs a channel, a backoff, and on its input the number of devices and the SNR of each.\n";
    return 2;
  }

  Cell cell(settings, snrs_db);
  int64_t slot = 0;
  size_t device = 0;
  while (std::cin >> slot >> device) {
    if (slot < 0 || device >= devices) {
      std::cerr << "There is no slot " << slot << ", or no device " << device << ".\n";
      return 2;
    }
    cell.Offer(slot, device);
  }
  ns3::Simulator::Run();
  cell.Print();
  ns3::Simulator::Destroy();
}
