id: smart-cars
version: 1
name: Smart cars
threshold: 10

subThemes:
  - name: Connectivity
    phrases:
      - any:
          [
            connected car,
            connected vehicle,
            smart car,
            intelligent vehicle,
            internet of vehicles,
            vehicle connectivity,
            car connectivity,
            automotive connectivity,
            software-defined vehicle,
          ]
        weight: 10
      - any:
          [
            V2X,
            vehicle-to-everything,
            vehicle-to-vehicle,
            vehicle-to-infrastructure,
            automotive ethernet,
            in-vehicle network,
          ]
        weight: 9
      - any: [telematics]
        with: &cars [automotive, automobile, automaker, car, vehicle]
        weight: 6
      - any: [over-the-air, connected services, connectivity, cybersecurity]
        with: [automotive, automaker, car, in-vehicle]
        weight: 3
  - name: Driver assistance and autonomy
    phrases:
      - any: [driver assistance, driving assistance, driver assist, ADAS, assisted driving]
        weight: 9
      - any:
          [
            autonomous driving,
            automated driving,
            self-driving,
            autonomous vehicle,
            autonomous car,
            intelligent driving,
            smart driving,
            driverless,
            robotaxi,
          ]
        weight: 9
      - any:
          [
            lane departure,
            lane keeping,
            adaptive cruise,
            collision warning,
            collision avoidance,
            blind spot,
            driver monitoring,
            parking assist,
            automated parking,
            surround view,
            active safety,
          ]
        with: *cars
        weight: 5
      - any: [lidar, radar, perception software, sensor fusion, HD map, high-definition map]
        with: *cars
        weight: 5
  - name: Cockpit and infotainment
    phrases:
      - any:
          [smart cockpit, intelligent cockpit, digital cockpit, cockpit electronics, cockpit domain, domain controller]
        weight: 8
      - any: [infotainment, in-car entertainment, car navigation, in-vehicle navigation, car multimedia]
        weight: 7
      - any:
          [
            head-up display,
            heads-up display,
            instrument cluster,
            voice assistant,
            navigation software,
            human machine interface,
          ]
        with: *cars
        weight: 4
      - any: [automotive software, automotive electronics, vehicle electronics, automotive semiconductor]
        weight: 4

exclusions:
  [
    smart car wash,
    smart car park,
    autonomous underwater vehicle,
    unmanned aerial vehicle,
    launch vehicle,
    investment vehicle,
    self-driving tour,
    self-driving travel,
  ]
